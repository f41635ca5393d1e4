import { quote } from "@areaframe/base";
import type { Cell, Table } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import type { SheetRow } from "./results.ts";

/** A column's name as the table spells it, so that a sheet never gains a twin in another letter case. */
export function spellingIn(table: Table | undefined, column: string): string {
  const names = table?.columnNames ?? [];
  return names.includes(column)
    ? column
    : (names.find((name) => name.toLowerCase() === column.toLowerCase()) ?? column);
}

/** Returns the function that makes a row with every one of these columns, empty unless a cell is given. */
export function rowMaker(
  columns: readonly string[],
): (...cells: Iterable<readonly [string, Cell]>[]) => SheetRow {
  return (...cells) => {
    const row = new Map<string, Cell>(columns.map((column) => [column, null]));
    for (const given of cells) for (const [column, cell] of given) row.set(column, cell);
    return Object.fromEntries(row);
  };
}

export function checkInitialIsFree(initial: string, taken: readonly string[]): void {
  if (!taken.some((name) => name.toLowerCase() === initial.toLowerCase())) return;
  throw usageError(
    "initial",
    `cannot be ${quote(initial)}: that column is taken, and would be overwritten. Name another, or give a ` +
      "field sheet with --sample to carry on with it.",
  );
}
