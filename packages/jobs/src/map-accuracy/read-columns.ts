/** What `--dates`, `--continuous` and `--count` read of each row, beyond its one label. */

import { listOf, quote, type Warn } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import type { Inputs } from "./inputs.ts";
import type { EstimateOptions } from "./options.ts";
import { type SampleFile, textsIn } from "./read-rows.ts";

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

function readCounts(file: SampleFile, column: string): void {
  const { table } = file;
  const counts = table.numbers(column);
  const odd = counts.findIndex((count) => !Number.isSafeInteger(count) || count < 0);
  if (odd >= 0)
    throw table.error(
      odd,
      column,
      "is not a count of points. Give whole numbers: a matrix of shares or areas does not say how many points it rests on.",
    );
  file.rows = file.rows.filter(({ row }) => counts[row] > 0);
  // A row of a matrix is many points, so no other row is the same one.
  for (const row of file.rows)
    Object.assign(row, { count: counts[row.row], id: undefined, x: Number.NaN, y: Number.NaN });
  file.used.push(column);
}

/** A row that lacks a label at any date has none at all, so that every date rests on the same points. */
export function readColumns({ files, sources }: Inputs, options: EstimateOptions, warn: Warn): void {
  const { reference, dates = [reference], continuous, map, count } = options;
  for (const file of files) {
    const { table, rows } = file;
    if (count) readCounts(file, count);
    if (dates.length === 1 && !continuous) continue;
    if (options.dropMissing && !file.isExport) table.withoutMissing(dates, warn);
    else if (!file.isExport && options.design === undefined) for (const date of dates) table.labels(date);
    const labels = dates.map((date) => (continuous ? sharesIn : textsIn)(table, date));
    const mapped = continuous && map && !sources.strataAreClasses ? sharesIn(table, map) : undefined;
    for (const row of rows) {
      const own = labels.map((column) => column[row.row]);
      const isLabelled = row.label !== undefined && !own.includes(undefined);
      row.label = isLabelled ? own.at(-1) : undefined;
      if (isLabelled && own.length > 1) row.earlier = own.slice(0, -1).map((label) => ({ label }));
      if (mapped) row.map = mapped[row.row];
    }
    file.used.push(...dates);
  }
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
