import { AreaframeError, compareLabels, countOf, quote } from "@areaframe/base";
import type { Labels, Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import type { EstimateOptions } from "./options.ts";
import { warnOfCodes } from "./warnings.ts";

/** A column of numbers, or one label of a column of labels, which is 1 in the rows that have it. */
export interface Item {
  variable: string;
  isLabel: boolean;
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

export function readItems(table: Table, { y, categorical }: EstimateOptions, context: JobContext): Item[] {
  const columns = [...new Set(y)];
  context.spend(table.rowCount * columns.length, "Ask for fewer --y columns.");
  return columns.flatMap((column): Item[] => {
    const read = categorical ? table.labels(column) : numbersOrLabels(table, column);
    if (read instanceof Float64Array) {
      warnOfCodes(table.name, column, read, context.warn);
      return [{ variable: column, isLabel: false, values: () => read }];
    }
    const { names, codes } = read;
    if (names.length > mostLabels) {
      const message = `${table.name}: column ${quote(column)} has ${countOf(names.length, "label")}, and the most for --y is ${countOf(mostLabels, "label")}. Group them, or name the column with --area.`;
      throw new AreaframeError("input", message, { file: table.name, column });
    }
    context.spend(table.rowCount * names.length, "Give --y a column with fewer labels.");
    return orderOf(read).map((label) => ({
      variable: columns.length > 1 ? `${column}=${names[label]}` : names[label],
      isLabel: true,
      values: () => new Float64Array(codes.length).map((_, row) => Number(codes[row] === label)),
    }));
  });
}
