/** What `--dates`, `--continuous` and `--count` read of each row, beyond its one label. */

import { listOf, quote, type Warn } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import type { Inputs } from "./inputs.ts";
import type { SampleFile } from "./label-rows.ts";
import type { EstimateOptions } from "./options.ts";
import { textsIn } from "./read-rows.ts";

/** Shares in one spelling, whatever the file's decimal mark. */
function sharesIn(table: Table, column: string): (string | undefined)[] {
  return Array.from(table.optionalNumbers(column), (share, row) => {
    if (share < 0 || share > 1)
      throw table.error(
        row,
        column,
        "is not a share from 0 to 1, as --continuous needs. Divide percentages by 100.",
      );
    return Number.isNaN(share) ? undefined : String(share);
  });
}

function withCounts(file: SampleFile, column: string): SampleFile {
  const { table } = file;
  const counts = table.numbers(column);
  const odd = counts.findIndex((count) => !Number.isSafeInteger(count) || count < 0);
  if (odd >= 0)
    throw table.error(
      odd,
      column,
      "is not a count of points. Give whole numbers: a matrix of shares or areas does not say how many points it rests on.",
    );
  // A row of a matrix is many points, so no other row is the same one.
  const rows = file.rows
    .filter(({ row }) => counts[row] > 0)
    .map((row) => ({ ...row, count: counts[row.row], id: undefined, x: Number.NaN, y: Number.NaN }));
  return { ...file, rows, used: [...file.used, column] };
}

/** A row that lacks a label at any date has none at all, so that every date rests on the same points. */
export function readColumns(inputs: Inputs, options: EstimateOptions, warn: Warn): Inputs {
  const { reference, dates = [reference], continuous, map, count } = options;
  const files = inputs.files.map((given) => {
    const file = count ? withCounts(given, count) : given;
    const { table } = file;
    if (dates.length === 1 && !continuous) return file;
    if (options.dropMissing && !file.isExport) table.withoutMissing(dates, warn);
    else if (!file.isExport && options.design === undefined) for (const date of dates) table.labels(date);
    const labels = dates.map((date) => (continuous ? sharesIn : textsIn)(table, date));
    const mapped = continuous && map && !inputs.sources.strataAreClasses ? sharesIn(table, map) : undefined;
    const rows = file.rows.map((row) => {
      const own = labels.flatMap((column) => column[row.row] ?? []);
      const isLabelled = row.label !== undefined && own.length === dates.length;
      return {
        ...row,
        label: isLabelled ? own.at(-1) : undefined,
        earlier: isLabelled ? own.slice(0, -1) : undefined,
        map: mapped ? mapped[row.row] : row.map,
      };
    });
    return { ...file, rows, used: [...file.used, ...dates] };
  });
  return { ...inputs, files };
}

const fraction = /^0?[.,]\d*[1-9]\d*$/;

/** Warns of labels or map classes such as 0.1 and 0.2. */
export function warnOfShares(classes: readonly string[], file: string, warn: Warn): void {
  const shares = classes.filter((name) => fraction.test(name));
  if (shares.length)
    warn(
      "labels-are-shares",
      `${file} has ${listOf(shares)} as ${shares.length > 1 ? "classes" : "a class"}, each apart from ${quote("1")}. If these are shares of a pixel, add --continuous.`,
    );
}
