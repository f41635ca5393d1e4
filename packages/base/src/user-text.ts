/** A user's text file as characters. An encoding that has to be guessed is warned of. */
import { decoderFor, markedEncoding, tryDecoding } from "./encodings.ts";
import { AreaframeError, inputError } from "./error.ts";
import type { Warn } from "./result.ts";
import { quote } from "./text.ts";

interface TextOptions {
  warn: Warn;
  encoding?: string;
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  if (decoderFor(encoding)) return tryDecoding(encoding, bytes);
  const message = `--encoding ${quote(encoding)} is not known here. Give a name such as utf-8, windows-1250 or shift_jis.`;
  throw new AreaframeError("usage", message, { option: "encoding" });
}

export function lineAt(text: string, position: number): number {
  return text.slice(0, position).split(/\r\n?|\n/).length;
}

/** Refuses UTF-8 with a few bytes of another encoding: to read it all as a code page would garble the rest. */
function checkUnmixed(file: string, bytes: Uint8Array): void {
  const text = new TextDecoder().decode(bytes);
  let balance = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127) balance += code === 0xfffd ? -1 : 1;
  }
  if (balance <= 0) return;
  const line = lineAt(text, text.indexOf("\ufffd"));
  const message = `${file}, line ${line}: a character is not in UTF-8, as most of the file is. Type it again, or give --encoding if the whole file has another.`;
  throw inputError(file, message, line);
}

export function decodeUserText(file: string, bytes: Uint8Array, { encoding, warn }: TextOptions): string {
  const marked = markedEncoding(bytes);
  const stated = marked ?? encoding;
  const utf8 = marked || /^utf-?16/i.test(encoding ?? "") ? undefined : decodeAs("utf-8", bytes);
  // One --encoding serves all of a job's files, and text in a code page is almost never valid UTF-8.
  if (utf8 !== undefined && (!stated || utf8.length < bytes.length)) {
    if (stated && decodeAs(stated, bytes) !== utf8) {
      warn("encoding-assumed", `${file} is valid UTF-8, and was read as that, not as ${quote(stated)}.`);
    }
    return utf8;
  }
  if (!stated) checkUnmixed(file, bytes);
  const text = decodeAs(stated ?? "windows-1252", bytes);
  if (text === undefined) {
    throw inputError(
      file,
      `${file} is not valid ${quote(stated)} text. Save it again as UTF-8${marked ? "" : ", or correct --encoding"}.`,
    );
  }
  if (!stated && !text.includes("\0")) {
    const at = text.search(/\P{ASCII}/u);
    const line = lineAt(text, at);
    const word = /[^\s,;"]*$/.exec(text.slice(Math.max(0, at - 20), at))?.[0] ?? "";
    const rest = /^.[^\s,;"]*/s.exec(text.slice(at, at + 20))?.[0] ?? "";
    warn(
      "encoding-assumed",
      `${file} is not UTF-8, and was read as Windows-1252, which gives ${quote(word + rest)} in line ${line}. If that is wrong, give --encoding.`,
    );
  }
  return text;
}
