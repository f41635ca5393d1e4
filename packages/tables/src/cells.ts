import type { DecimalMark } from "./options.ts";

export type Cell = string | number | boolean | null;

/** A value that is no number or label, such as a list. It is a fault only if its column is used. */
export interface Unusable {
  /** What is wrong, going on from the value and ending with a remedy. */
  problem: string;
  /** The value as text, if it can be repeated in output. */
  text: string | null;
}

/** A cell as a reader gives it: text is trimmed, and an empty cell is null. */
export type RawCell = Cell | Unusable;

/** What every format is read into. Cells are fetched on demand, so an unused column costs nothing. */
export interface Contents {
  file: string;
  /** As written: they may repeat. */
  header: string[];
  rowCount: number;
  cell(row: number, column: number): RawCell;
  rowNumber(row: number): number;
  rowNoun: "line" | "row" | "record" | "feature";
  /** What parts the cells of a text file, which hints at its decimal mark. */
  delimiter?: string;
  /** Goes on from "has no column …", where the cause may lie in how the header was found. */
  headerHint?: string;
}

export function isUnusable(cell: RawCell): cell is Unusable {
  return typeof cell === "object" && cell !== null;
}

export function textOf(cell: RawCell): string {
  return String((isUnusable(cell) ? cell.text : cell) ?? "");
}

export const nestedProblem = "is a list or a nested record, not one value. Give each value its own column.";

/** A dash is not among these: in official tables it often means zero, so it is refused as no number. */
const missingMark =
  /^(?:NA|na|[Nn]\/[Aa]|[Nn]\.[Aa]\.|<NA>|NaN|nan|null|NULL|\\N|\.{1,3}|\((?:[DHLSXZ]|NA)\)|#N\/A|#(?:DIV\/0|VALUE|REF|NUM|NULL|SPILL|CALC)!|#NAME\?)$/;

export function isMissing(cell: RawCell): boolean {
  return typeof cell === "string" ? missingMark.test(cell) : cell === null || Number.isNaN(cell);
}

const formulaStart = /^'*[=+\-@\t\r]/;
const negativeNumber = /^-(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** Puts an apostrophe before text that a spreadsheet would run as a formula. `spreadsheetCell` undoes it. */
export function guardFormula(text: string): string {
  return formulaStart.test(text) && !negativeNumber.test(text) ? `'${text}` : text;
}

/** The text of a CSV or xlsx cell, without its padding or the apostrophe that guards a formula. */
export function spreadsheetCell(written: string): string | null {
  const text = written.trim();
  return (text[0] === "'" && formulaStart.test(text) ? text.slice(1) : text) || null;
}

const whole = /^[+\-−]?\d+$/;
const twoWays = /^[+\-−]?[1-9]\d{0,2}[.,]\d{3}$/;
const spaced = /^[+\-−]?[1-9]\d{0,2}(?:[ \u00a0\u2009\u202f'’]\d{3})+(?:([.,])\d+)?$/;
const ungrouped = /^[+\-−]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?$/;
// The second way to group is India's: 12,34,567.
const groupedByCommas = /^[+\-−]?(?:[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d+)?$/;
const groupedByPoints = /^[+\-−]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/;

/**
 * The decimal mark that a written number shows: "none" if it reads the same with both, and "either"
 * if it reads differently, as 1,234 does. It is undefined if the text is no number.
 */
export function markShownBy(text: string): DecimalMark | "none" | "either" | undefined {
  if (whole.test(text)) return "none";
  if (twoWays.test(text)) return "either";
  if (ungrouped.test(text)) return text.includes(".") ? "point" : text.includes(",") ? "comma" : "none";
  if (groupedByCommas.test(text)) return "point";
  if (groupedByPoints.test(text)) return "comma";
  const match = spaced.exec(text);
  return match ? (match[1] === "." ? "point" : match[1] ? "comma" : "none") : undefined;
}

/** A written number with a decimal point and no grouping, its digits untouched. */
export function plainNumber(text: string, mark: DecimalMark): string {
  const pointed = mark === "comma" ? text.replaceAll(".", "").replace(",", ".") : text;
  return /[^\d.eE+-]/.test(pointed) ? pointed.replace("−", "-").replace(/[^\d.eE+-]/g, "") : pointed;
}

export function looksNumeric(cell: RawCell): boolean {
  return typeof cell === "string" ? markShownBy(cell) !== undefined : typeof cell === "number";
}

/** A date as 2024-05-17, with the time if it has one. */
export function dateText(date: Date): string | null {
  if (Number.isNaN(date.getTime())) return null;
  return date.toISOString().replace(/T00:00:00\.000Z$|(?:\.000)?Z$/, "");
}

/** A value from JSON, Parquet or a caller's record, as a cell. */
export function cellOf(value: unknown): RawCell {
  // Fixed-width formats pad text with zero bytes.
  if (typeof value === "string")
    return (value.endsWith("\0") ? value.replaceAll("\0", " ") : value).trim() || null;
  if (typeof value === "number" || typeof value === "boolean") return value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value === null || value === undefined) return null;
  if (value instanceof Date) return dateText(value);
  try {
    return { problem: nestedProblem, text: JSON.stringify(value) ?? null };
  } catch {
    return { problem: nestedProblem, text: null };
  }
}
