import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { type Item, itemsOf, numbersOrLabels } from "../shared/label-items.ts";
import type { EstimateOptions } from "./options.ts";

/** The columns that an option names. A list whose whole text is one of the table's headers means that column. */
export function columnsIn(table: Table, names: string | string[] = []): string[] {
  const list = [names].flat();
  return list.length > 1 && table.has(list.join(",")) ? [list.join(",")] : list;
}

/** The items of one `--y` column. */
export function readItems(
  table: Table,
  column: string,
  { y, categorical }: EstimateOptions,
  context: JobContext,
): Item[] {
  context.spend(table.rowCount, "Ask for fewer --y columns.");
  const read = categorical ? table.labels(column) : numbersOrLabels(table, column);
  return itemsOf(table, { column, read }, y, context);
}

/** The `--y` columns in sets that keep the same rows, so that `--drop-missing` costs a column only its own gaps. Dates are one set. */
export function observedTogether(
  listed: Table,
  needed: string[],
  { y, dates, dropMissing }: EstimateOptions,
  context: JobContext,
): { columns: string[]; kept: Table }[] {
  const all = [...new Set(y)];
  if (!dropMissing) return [{ columns: all, kept: listed }];
  if (dates) return [{ columns: all, kept: listed.withoutMissing([...all, ...needed], context.warn) }];
  const rowsWith = (...columns: string[]): number => {
    context.spend(listed.rowCount, "Ask for fewer --y columns.");
    return listed.withoutMissing([...columns, ...needed], () => {}).rowCount;
  };
  const sets: { columns: string[]; rows: number }[] = [];
  for (const column of all) {
    const rows = rowsWith(column);
    const same = sets.find((set) => set.rows === rows && rowsWith(column, set.columns[0]) === rows);
    if (same) same.columns.push(column);
    else sets.push({ columns: [column], rows });
  }
  return sets.map(({ columns }) => ({
    columns,
    kept: listed.withoutMissing([...columns, ...needed], context.warn),
  }));
}
