/** What a column of `--y` gives to estimate: its numbers, or each of its labels. */
import { AreaframeError, compareLabels, countOf, quote, type Warn } from "@areaframe/base";
import type { Labels, Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { warnOfMissingMarks } from "./missing-marks.ts";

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

/** The codes of some labels, in the order in which people expect their names. */
export function orderOf({ names }: Labels): number[] {
  return [...names.keys()].sort((a, b) => compareLabels(names[a], names[b]));
}

/** A column is one of labels only if none starts like a number, so that a mistyped figure stays an error. */
export function numbersOrLabels(
  table: Table,
  column: string,
  cells: "required" | "optional" = "required",
): Float64Array | Labels {
  try {
    return cells === "optional" ? table.optionalNumbers(column) : table.numbers(column);
  } catch (error) {
    const labels = table.optionalLabels(column);
    const { names } = labels;
    if (names.length === 0 || names.some((name) => /^[\s\p{S}(+-]*[.,]?\p{Nd}/u.test(name))) throw error;
    return cells === "optional" ? labels : table.labels(column);
  }
}

/** Beside other `columns`, a label's name says which it is of. */
function labelItems(
  table: Table,
  column: string,
  labels: Labels,
  columns: readonly string[],
  context: JobContext,
): Item[] {
  const { names, codes } = labels;
  if (names.length > mostLabels) {
    const message = `${table.name}: column ${quote(column)} has ${countOf(names.length, "label")}, and the most for --y is ${countOf(mostLabels, "label")}. Group them, or name the column with --area.`;
    throw new AreaframeError("input", message, { file: table.name, column });
  }
  context.spend(table.rowCount * names.length, "Give --y a column with fewer labels.");
  const isAlone = columns.every((other) => other === column);
  return orderOf(labels).map((label) => ({
    column,
    variable: isAlone ? names[label] : `${column}=${names[label]}`,
    isLabel: true,
    label: names[label],
    values: () => new Float64Array(codes.length).map((_, row) => Number(codes[row] === label)),
  }));
}

function warnOfCodes(file: string, column: string, values: Float64Array, warn: Warn): void {
  if (!/(^|[^a-z])(class|code|label|category)$/i.test(column) || !values.every(Number.isInteger)) return;
  if (values.every((value) => value === 0 || value === 1)) return;
  warn(
    "codes-summed",
    `${file}: column ${quote(column)} was added up as numbers. If they are codes of classes, add --categorical.`,
  );
}

/** The items of a column that has been read. Where only some rows were observed, the others' values are not checked. */
export function itemsOf(
  table: Table,
  { column, read, isObserved }: { column: string; read: Float64Array | Labels; isObserved?: Uint8Array },
  columns: readonly string[],
  context: JobContext,
): Item[] {
  const counts = (_: number, row: number): boolean => !isObserved || isObserved[row] === 1;
  if (!(read instanceof Float64Array)) {
    const given = Array.from(new Set(read.codes.filter(counts)), (code) => read.names[code]);
    warnOfMissingMarks(table.name, column, given, context.warn);
    return labelItems(table, column, read, columns, context);
  }
  const given = isObserved ? read.filter(counts) : read;
  warnOfMissingMarks(table.name, column, given, context.warn);
  warnOfCodes(table.name, column, given, context.warn);
  return [{ column, variable: column, isLabel: false, values: () => read }];
}
