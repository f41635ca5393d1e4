import type { Result, RowShape } from "@areaframe/base";
import { type Cell, guardFormula } from "../cells.ts";
import { visitCells } from "./flatten.ts";

export function csvField(cell: Cell): string {
  if (typeof cell !== "string") return cell === null ? "" : String(cell);
  const text = guardFormula(cell);
  // Other delimiters are quoted too, for a reader that guesses which one a file has.
  return /[",;|\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Records as CSV (RFC 4180) at full precision. The columns are `leading`, then all others as they appear. */
export function rowsToCsv(rows: readonly object[], leading: readonly string[] = []): string {
  const columns = new Map([...new Set(leading)].map((name, i) => [name, i]));
  const names = [...columns.keys()];
  // Neighbouring rows mostly have the same columns and often the same text, so each column's last is kept.
  const lastTexts: string[] = [];
  const lastFields: string[] = [];
  let fields: Cell[] = [];
  let column = 0;
  const visit = (name: string, cell: Cell): void => {
    if (names[column] !== name) {
      column = columns.get(name) ?? names.push(name) - 1;
      columns.set(name, column);
    }
    if (typeof cell === "string" && lastTexts[column] !== cell) {
      lastTexts[column] = cell;
      lastFields[column] = csvField(cell);
    }
    fields[column] = typeof cell === "string" ? lastFields[column] : cell;
    column++;
  };
  const chunks: string[] = [];
  let lines: string[] = [];
  let firstWidth = 0;
  for (let row = 0; row < rows.length; row++) {
    const width = names.length;
    column = 0;
    fields = new Array(width);
    visitCells(rows[row], visit);
    if (names.length > width)
      lines = lines.map((line) => line + ",".repeat(names.length - Math.max(1, width)));
    if (chunks.length === 0) firstWidth = names.length;
    if (lines.push(fields.join()) < 4000 && row < rows.length - 1) continue;
    chunks.push(lines.map((text) => text || '""').join("\n"));
    lines = [];
  }
  if (names.length === 0) return "";
  // A column that came late is missing from the chunks before it.
  if (rows.length > 0 && names.length > firstWidth) return rowsToCsv(rows, names);
  return [names.map(csvField).join(",")].concat(chunks, "").join("\n");
}

/** A result's rows as CSV. A result with no rows still has its job's header. */
export function resultToCsv(result: Result, { fields }: RowShape): string {
  return rowsToCsv(result.rows, result.rows.length ? [] : Object.keys(fields));
}
