import type { Result } from "@areaframe/base";
import { type Cell, guardFormula } from "../cells.ts";
import { visitCells } from "./flatten.ts";
import { rowShapeOf } from "./row-shapes.ts";

function field(cell: Cell): string {
  if (typeof cell !== "string") return cell === null ? "" : String(cell);
  const text = guardFormula(cell);
  // Other delimiters are quoted too, for a reader that guesses which one a file has.
  return /[",;|\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Records as CSV (RFC 4180) at full precision. The columns are `leading`, then all others as they appear. */
export function rowsToCsv(rows: readonly object[], leading: readonly string[] = []): string {
  const columns = new Map([...new Set(leading)].map((name, i) => [name, i]));
  const widths = new Int32Array(rows.length);
  const lines = rows.map((row, i) => {
    const fields: string[] = new Array(columns.size).fill("");
    visitCells(row, (name, cell) => {
      if (!columns.has(name)) columns.set(name, columns.size);
      fields[columns.get(name) as number] = field(cell);
    });
    widths[i] = Math.max(1, fields.length);
    return fields.join(",");
  });
  if (columns.size === 0) return "";
  const padded = lines.map((line, i) => line + ",".repeat(columns.size - widths[i]) || '""');
  return `${[[...columns.keys()].map(field).join(",")].concat(padded).join("\n")}\n`;
}

/** A result's rows as CSV. A result with no rows still has its job's header. */
export function resultToCsv(result: Result): string {
  return rowsToCsv(result.rows, result.rows.length ? [] : Object.keys(rowShapeOf(result.job)));
}
