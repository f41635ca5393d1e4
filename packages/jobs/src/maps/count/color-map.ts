/** The colour maps that QGIS exports, which serve as legends: lines of `value,red,green,blue,opacity,label`. */
import type { Source } from "@areaframe/base";

const largest = 2 ** 20;
/** Spaces part the fields in a .clr file. A label may hold commas, and is not quoted. */
const entry = /^(-?[\d.]+(?:e[+-]?\d+)?|-?inf)(?:\s*[,\s]\s*\d{1,3}){4}(?:\s*[,\s]\s*(.*))?$/i;

function textOf(bytes: Uint8Array, encoding = "windows-1252"): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder(/^\d+$/.test(encoding) ? "windows-1252" : encoding).decode(bytes);
  }
}

/** Each value with its label, or `undefined` if the file is no colour map. */
export function readColorMap(
  source: Source,
  encoding?: string,
): [value: number, label: string][] | undefined {
  if (source.size > largest) return undefined;
  const entries = textOf(source.read(0, source.size), encoding)
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !/^(#|INTERPOLATION:)/.test(line))
    .map((line) => entry.exec(line));
  if (entries.length === 0 || !entries.every((found) => found !== null)) return undefined;
  return entries.map(([, value, label = ""]) => [Number(value), label.replace(/^"(.*)"$/, "$1")]);
}
