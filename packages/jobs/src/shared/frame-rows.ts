import { AreaframeError, quote, type Warn } from "@areaframe/base";
import type { Labels, Table } from "@areaframe/tables";

/** Refuses a gap that `--drop-missing` may not mend, because a dropped row would lower every total. */
export function requireComplete(
  table: Table,
  labels: readonly (string | undefined)[],
  numbers: readonly string[],
  why = "a frame must be complete",
): void {
  const refuse = (column: string, row: number): void => {
    if (row >= 0) throw table.error(row, column, `is a missing value. Fill it in: ${why}.`);
  };
  for (const column of labels) if (column) refuse(column, table.optionalLabels(column).codes.indexOf(-1));
  for (const column of numbers) refuse(column, table.optionalNumbers(column).findIndex(Number.isNaN));
}

/** A column of sizes or areas, none of which may be negative. */
export function sizesIn(table: Table, column: string): Float64Array {
  const sizes = table.numbers(column);
  const row = sizes.findIndex((size) => size < 0);
  if (row >= 0) throw table.error(row, column, "is negative, which a size cannot be. Correct it.");
  return sizes;
}

/** The sum of the rows' values for each label. */
export function sumsBy({ names, codes }: Labels, values: ArrayLike<number>): number[] {
  const sums = names.map(() => 0);
  for (let row = 0; row < codes.length; row++) sums[codes[row]] += values[row];
  return sums;
}

/**
 * Checks a frame whose rows are about to be added up by label. Two rows that nothing but their `figures` tells
 * apart are an error. Other repeats of a label are parts of it, which a warning says, unless `count` wrote them.
 */
export function checkRepeats(
  frame: Table,
  labels: Labels,
  figures: readonly string[],
  noun: string,
  warn: Warn,
): void {
  if (labels.names.length === frame.rowCount) return;
  const isCount = isCountTable(frame);
  const ignored = (isCount ? ["pixels", "hectares"] : figures).map((column) => column.toLowerCase());
  const keys = frame.columnNames.filter((column) => !ignored.includes(column.toLowerCase()));
  const seen = new Map<string, number>();
  for (let row = 0; row < frame.rowCount; row++) {
    const record = frame.record(row);
    const key = JSON.stringify(keys.map((column) => record[column]));
    const first = seen.get(key);
    if (first !== undefined) {
      const [file, value] = [frame.name, labels.names[labels.codes[row]]];
      const rows = `${frame.rowNoun}s ${frame.rowNumber(first)} and ${frame.rowNumber(row)}`;
      const message = `${file}, ${rows}: the same cell of ${noun} ${quote(value)} is there twice. Keep one, or add a column that tells them apart.`;
      throw new AreaframeError("input", message, { file, row: frame.rowNumber(row), value });
    }
    seen.set(key, row);
  }
  if (!isCount)
    warn("frame-rows-summed", `${frame.name} has several rows for a ${noun}; they were added up.`);
}

/** Whether the table has the columns that `count` writes. Where it was given no strata, that column may be absent. */
export function isCountTable(table: Table): boolean {
  return ["zone", "class", "pixels", "hectares"].every((column) => table.has(column));
}
