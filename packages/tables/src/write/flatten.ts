import type { Cell } from "../cells.ts";
import { isRecord } from "../records.ts";

function flatValue(value: unknown): Cell {
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (value === null || value === undefined) return null;
  if (Array.isArray(value) && value.every((item) => typeof item !== "object")) return value.join(";");
  return typeof value === "bigint" ? String(value) : JSON.stringify(value);
}

/** Visits a row's values as plain cells: a list is joined by semicolons, and `a: {b}` becomes `a_b`. */
export function visitCells(row: object, visit: (name: string, cell: Cell) => void): void {
  for (const name of Object.keys(row)) {
    const value = (row as Record<string, unknown>)[name];
    if (typeof value !== "object" || !isRecord(value)) visit(name, flatValue(value));
    else {
      for (const part of Object.keys(value)) {
        const joined = `${name}_${part}`;
        visit(Object.hasOwn(row, joined) ? `${joined} (2)` : joined, flatValue(value[part]));
      }
    }
  }
}

export function flattenRow(row: object): Record<string, Cell> {
  const entries: [string, Cell][] = [];
  visitCells(row, (name, cell) => entries.push([name, cell]));
  return Object.fromEntries(entries);
}
