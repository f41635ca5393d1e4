import { AreaframeError, compareLabels, countOf, quote } from "@areaframe/base";
import type { Labels, Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { warnOfMissingMarks } from "../shared/missing-marks.ts";
import type { EstimateOptions } from "./options.ts";
import { warnOfCodes } from "./warnings.ts";

/** A column of numbers, or one label of a column of labels, which is 1 in the rows that have it. */
export interface Item {
  column: string;
  variable: string;
  isLabel: boolean;
  label?: string;
  values(): Float64Array;
}

/** A column with more labels than this holds identifiers or free text. */
const mostLabels = 1000;

/** The columns that an option names. A list whose whole text is one of the table's headers means that column. */
export function columnsIn(table: Table, names: string | string[] = []): string[] {
  const list = [names].flat();
  return list.length > 1 && table.has(list.join(",")) ? [list.join(",")] : list;
}

/** The codes of some labels, in the order in which people expect their names. */
export function orderOf({ names }: Labels): number[] {
  return [...names.keys()].sort((a, b) => compareLabels(names[a], names[b]));
}

/** A column is one of labels only if none starts like a number, so that a mistyped figure stays an error. */
function numbersOrLabels(table: Table, column: string): Float64Array | Labels {
  try {
    return table.numbers(column);
  } catch (error) {
    const { names } = table.optionalLabels(column);
    if (names.length === 0 || names.some((name) => /^[\s\p{S}(+-]*[.,]?\p{Nd}/u.test(name))) throw error;
    return table.labels(column);
  }
}

/** The items of one `--y` column. Beside other columns, a label's name says which it is of. */
export function readItems(
  table: Table,
  column: string,
  { y, categorical }: EstimateOptions,
  context: JobContext,
): Item[] {
  context.spend(table.rowCount, "Ask for fewer --y columns.");
  const read = categorical ? table.labels(column) : numbersOrLabels(table, column);
  warnOfMissingMarks(table.name, column, read instanceof Float64Array ? read : read.names, context.warn);
  if (read instanceof Float64Array) {
    warnOfCodes(table.name, column, read, context.warn);
    return [{ column, variable: column, isLabel: false, values: () => read }];
  }
  const { names, codes } = read;
  if (names.length > mostLabels) {
    const message = `${table.name}: column ${quote(column)} has ${countOf(names.length, "label")}, and the most for --y is ${countOf(mostLabels, "label")}. Group them, or name the column with --area.`;
    throw new AreaframeError("input", message, { file: table.name, column });
  }
  context.spend(table.rowCount * names.length, "Give --y a column with fewer labels.");
  const isAlone = y.every((other) => other === column);
  return orderOf(read).map((label) => ({
    column,
    variable: isAlone ? names[label] : `${column}=${names[label]}`,
    isLabel: true,
    label: names[label],
    values: () => new Float64Array(codes.length).map((_, row) => Number(codes[row] === label)),
  }));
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
