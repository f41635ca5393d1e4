/** A result's rows as a sheet, with the columns that its CSV has. */
import type { Result, RowShape } from "@areaframe/base";
import { type Cell, isMissing } from "../cells.ts";
import { foldName } from "../names.ts";
import { visitCells } from "../write/flatten.ts";
import { checkSheetSize, type Sheet } from "./write-xlsx.ts";

/** The names of columns, and of the options that name columns, whose digits are identifiers. */
const namesIdentifiers =
  /^(segment|tract|plot|point|unit|psu|cluster|stratum|group|zone|area|district|county|state|region|class)$|(^|[\W_])(id|code)$|fips|geoid/i;

/** Whether a spreadsheet holds this text as a number with no digit lost, be it a leading zero or a sixteenth. */
function isPlainNumber(text: string): boolean {
  if (/^-?\d{16}/.test(text)) return false;
  if (text.length <= 16 && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text)) return true;
  return Number.isFinite(Number(text)) && String(Number(text)) === text;
}

/** Makes numbers of a column's text, if all of it is numbers and no two of them, like 1.1 and 1.10, become one. */
function restoreNumbers(rows: Cell[][], i: number): void {
  const written = new Map<number, string>();
  for (const { [i]: cell } of rows) {
    if (typeof cell !== "string" || isMissing(cell)) continue;
    if (!isPlainNumber(cell) || (written.get(Number(cell)) ?? cell) !== cell) return;
    written.set(Number(cell), cell);
  }
  for (const row of rows) if (typeof row[i] === "string" && !isMissing(row[i])) row[i] = Number(row[i]);
}

function makeText(rows: Cell[][], i: number): void {
  // A column such as "area" that has fractions is an amount after all.
  if (rows.some(({ [i]: cell }) => typeof cell === "number" && !Number.isInteger(cell))) return;
  for (const row of rows) if (typeof row[i] === "number") row[i] = String(row[i]);
}

/** A draw repeats the user's columns, in which an amount may have come as text and an identifier as a number. */
function settleTypes(header: string[], rows: Cell[][], options: Record<string, unknown>): void {
  const columnsOf = (isWanted: (option: string) => boolean): string[] =>
    Object.entries(options).flatMap(([option, value]) =>
      isWanted(option) ? [value].flat().map((column) => foldName(String(column))) : [],
    );
  const identifiers = columnsOf((option) => namesIdentifiers.test(option));
  const amounts = columnsOf((option) => ["y", "x", "size"].includes(option));
  for (const [i, name] of header.entries()) {
    const isIdentifier = namesIdentifiers.test(name) || identifiers.includes(foldName(name));
    if (!isIdentifier || amounts.includes(foldName(name))) restoreNumbers(rows, i);
    else makeText(rows, i);
  }
}

export function rowSheet(result: Result, { fields }: RowShape): Pick<Sheet, "header" | "rows"> {
  const shape = Object.keys(fields);
  const count = result.rows.length;
  checkSheetSize(count, shape.length);
  const columns = new Map((count ? [] : shape).map((name, i) => [name, i]));
  const rows = result.rows.map((row) => {
    const cells: Cell[] = [];
    visitCells(row, (name, cell) => {
      if (!columns.has(name)) checkSheetSize(count, columns.set(name, columns.size).size);
      cells[columns.get(name) as number] = cell;
    });
    return cells;
  });
  const header = [...columns.keys()];
  if (shape.length === 0) settleTypes(header, rows, result.details.options);
  return { header, rows };
}
