import { AreaframeError } from "@areaframe/base";
import { type Contents, isMissing, looksNumeric } from "../cells.ts";
import { commonest } from "../grid.ts";
import { layOut } from "../layout.ts";
import type { ReadOptions } from "../options.ts";
import { mendExport } from "./mend-export.ts";
import { scanCsv } from "./scan.ts";

/** In order of preference: where two split the lines equally well, the comma is the likelier to lie in a value. */
const delimiters = ["\t", ";", "|", ","];
const linesConsulted = 50;

export function readCsv(file: string, text: string, options: ReadOptions): Contents {
  // Excel's own way to name the delimiter. The line stays, blank, so that the others keep their numbers.
  const declared = /^"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])/i.exec(text);
  const body = declared ? text.slice(declared[0].length) : text;
  const delimiter = declared?.[1] ?? findDelimiter(file, body, options);
  const read = (csv: string): Contents => layOut(scanCsv(file, csv, delimiter, options), options);
  try {
    return read(body);
  } catch (error) {
    const mended = error instanceof AreaframeError && error.code === "input" && mendExport(body);
    if (!mended) throw error;
    return read(mended);
  }
}

function findDelimiter(file: string, text: string, options: ReadOptions): string {
  const start = text.slice(0, 2 ** 16);
  const unquoted = start.replace(/(?<=^|[,;|\t]) *"[^"]*(?:""[^"]*)*"/gm, "");
  const present = delimiters.filter((delimiter) => unquoted.includes(delimiter));
  if (isColumnOfNumbers(start) && present.every((delimiter) => delimiter === ",")) {
    return present.length ? "\t" : ",";
  }
  if (present.length < 2) return present[0] ?? ",";
  const scores = present.map((delimiter) => evenness(file, text, delimiter, options));
  const best = Math.max(...scores);
  return best > 0 ? present[scores.indexOf(best)] : (present.at(-1) as string);
}

/** One name above numbers such as 1,5, whose commas part no cells. */
function isColumnOfNumbers(start: string): boolean {
  const [name, ...values] = start
    .trim()
    .split(/[\r\n]+/, linesConsulted)
    .map((line) => line.trim());
  return !name.includes(",") && values.every((value) => looksNumeric(value) || isMissing(value || null));
}

/** How many of the first lines a delimiter splits alike, less those that break the run. */
function evenness(file: string, text: string, delimiter: string, options: ReadOptions): number {
  try {
    const grid = scanCsv(file, text, delimiter, options, linesConsulted);
    const widths = Array.from({ length: grid.rowCount }, (_, row) => grid.width(row));
    const usual = commonest(widths);
    if (usual < 2) return 0;
    const run = widths.slice(widths.indexOf(usual));
    return run.reduce((score, width) => score + (width === usual ? 1 : width === 1 ? -0.5 : 0), 0);
  } catch (error) {
    // Quotes close in the middle of a cell when the delimiter is the wrong one.
    if (error instanceof AreaframeError) return 0;
    throw error;
  }
}
