/** The colour maps that QGIS exports, which serve as legends: lines of `value,red,green,blue,opacity,label`. */
import type { Source, Warn } from "@areaframe/base";
import { markedEncoding } from "@areaframe/base/encodings";
import { decodeUserText } from "@areaframe/base/user-text";

const largest = 2 ** 20;
/** Spaces part the fields in a .clr file. A label may hold commas, and is not quoted. */
const entry = /^(-?[\d.]+(?:e[+-]?\d+)?|-?inf)(?:\s*[,\s]\s*\d{1,3}){4}(?:\s*[,\s]\s*(.*))?$/i;

function entriesIn(text: string): (RegExpExecArray | null)[] {
  return text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !/^(#|INTERPOLATION:)/.test(line))
    .map((line) => entry.exec(line));
}

/** Each value with its label, or `undefined` if the file is no colour map. */
export function readColorMap(
  source: Source,
  reading: { warn: Warn; encoding?: string },
): [value: number, label: string][] | undefined {
  if (source.size > largest) return undefined;
  const bytes = source.read(0, source.size);
  const found = entriesIn(new TextDecoder(markedEncoding(bytes)).decode(bytes));
  if (found.length === 0 || found.includes(null)) return undefined;
  return entriesIn(decodeUserText(source.name, bytes, reading))
    .filter((match) => match !== null)
    .map(([, value, label = ""]) => [Number(value), label.replace(/^"(.*)"$/, "$1")]);
}
