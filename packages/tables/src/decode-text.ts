import { countOf, inputError, type Source } from "@areaframe/base";
import { decodeUserText, lineAt } from "@areaframe/base/user-text";
import { limitError, type ReadOptions, tableLimits } from "./options.ts";

/** All of a file's bytes, within the stated limit. */
export function readWhole(source: Source): Uint8Array {
  if (source.size <= tableLimits.bytes) return source.read(0, source.size);
  const remedy = "Keep only the columns that the job needs, or save it as Parquet.";
  throw limitError(source.name, `is larger than ${countOf(tableLimits.bytes, "byte")}`, remedy);
}

/** A text file's characters, without a byte-order mark or the end-of-file mark of DOS. */
export function decodeText(file: string, bytes: Uint8Array, options: ReadOptions): string {
  const text = decodeUserText(file, bytes, options);
  if (text.includes("\0")) {
    const line = lineAt(text, text.indexOf("\0"));
    const message = `${file} has a zero byte in line ${line}, so it is not plain text, nor is it xlsx or Parquet. Save it as CSV in UTF-8.`;
    throw inputError(file, message, line);
  }
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}
