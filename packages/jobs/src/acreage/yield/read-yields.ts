/** `--yield`: what the crop cuts found in each segment. */
import { AreaframeError, countOf, quote, suggestNames, type Warn } from "@areaframe/base";
import { median } from "@areaframe/core/statistics";
import { usageError } from "../../framework/usage.ts";
import type { AcreageOptions } from "../options.ts";
import { featuresNamed, type Reports } from "../read-sample.ts";

/** For a variable: its column, and a value for each report, which is NaN where no cut was made. */
export type Yields = Map<string, { column: string; values: Float64Array }>;

/** The column of each variable that has one: in the order of `--y`, or as in `wheat=wheat_yield`. */
export function yieldColumns({ y, yield: given = [] }: AcreageOptions): Map<string, string> {
  const variables = [...new Set(y)];
  const pairs = given.map((item, j): [string, string] => {
    const named = variables.find((variable) => item.startsWith(`${variable}=`));
    if (named !== undefined) return [named, item.slice(named.length + 1)];
    if (given.length === variables.length) return [variables[j], item];
    const problem = `names ${countOf(given.length, "column")}, but --y names ${variables.length}. Give one for each, or say whose each is, as in ${variables[0]}=COLUMN.`;
    throw usageError("yield", problem);
  });
  const columns = new Map(pairs);
  if (columns.size < pairs.length) throw usageError("yield", "gives one of --y two columns. Give it one.");
  const area = pairs.find(([, column]) => variables.includes(column));
  if (area)
    throw usageError(
      "yield",
      `names ${quote(area[1])}, which --y takes for an area. Name the column of yields.`,
    );
  return columns;
}

function readColumn(column: string, { tables, segments }: Reports): Float64Array {
  const source = tables.findLast(({ table }) => table.has(column));
  if (!source) {
    const file = tables.map(({ table }) => table.name).join(" or ");
    const known = tables.flatMap(({ table }) => table.columnNames);
    const message = `--yield ${quote(column)} is not a column of ${file}, where each segment's yield belongs. ${suggestNames(column, known)}`;
    throw new AreaframeError("input", message, { option: "yield", column });
  }
  const { table } = source;
  const found = new Map<number, number>();
  table.optionalNumbers(column).forEach((value, row) => {
    if (Number.isNaN(value)) return;
    if (value < 0)
      throw table.error(row, column, "is below zero, which no yield is. If there was no cut, empty it.");
    if ((found.get(source.segments[row]) ?? value) !== value)
      throw table.error(
        row,
        column,
        "differs from another yield of its segment. Give each segment one: the mean of its cuts.",
      );
    found.set(source.segments[row], value);
  });
  return Float64Array.from(segments, (segment) => found.get(segment) ?? Number.NaN);
}

/** Yields are confidential, so a warning says where, and never how much. */
function warnOfYields(
  column: string,
  yields: Float64Array,
  crop: Float64Array,
  reports: Reports,
  warn: Warn,
): void {
  const note = (applies: (i: number) => boolean, problem: string): void => {
    const which = [...yields.keys()].filter(applies);
    if (which.length)
      warn(
        "doubtful-yield",
        `${reports.file}, ${featuresNamed(reports, which)}: ${quote(column)} ${problem}`,
      );
  };
  const usual = median(yields.filter((value, i) => value > 0 && crop[i] > 0));
  note(
    (i) => yields[i] > 0 && crop[i] === 0,
    "has a yield where none of the crop is reported, which was not used. Check the row.",
  );
  note(
    (i) => yields[i] === 0 && crop[i] > 0,
    "is 0, which was taken for a failed crop. If there was no cut, empty it.",
  );
  note(
    (i) => crop[i] > 0 && yields[i] > 0 && Math.abs(Math.log(yields[i] / usual)) > Math.log(5),
    "is over five times the median yield, or under a fifth of it. It was kept: check its unit.",
  );
}

export function readYields(reports: Reports, options: AcreageOptions, warn: Warn): Yields {
  const columns = yieldColumns(options);
  return new Map(
    reports.y.flatMap(({ name, values: crop }) => {
      const column = columns.get(name);
      if (column === undefined) return [];
      const values = readColumn(column, reports);
      warnOfYields(column, values, crop, reports, warn);
      return [[name, { column, values }] as const];
    }),
  );
}
