/** Finds the total and subtotal rows that spreadsheets leave in a frame, which would count land twice. */

import type { Warn } from "@areaframe/base";
import { membersOf } from "@areaframe/core/sampling";
import { sum, valuesAt } from "@areaframe/core/statistics";
import type { Labels, Table } from "@areaframe/tables";

/** Published totals are rounded apart from their parts. */
function isAbout(a: number, b: number): boolean {
  return Math.abs(a - b) <= 5e-4 * Math.abs(a);
}

function runningTotals(values: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) totals[i + 1] = totals[i] + values[i];
  return totals;
}

/** The first position at which ascending values reach the target, or else the last. */
function positionOf(values: Float64Array, target: number): number {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The items whose size is the sum of all the others', or of several just before or after. A run often adds up by
 * chance, so it counts only if the `amounts` do too.
 */
export function subtotalsAmong(sizes: Float64Array, amounts?: Float64Array): number[] {
  const upTo = runningTotals(sizes);
  const filled = runningTotals(sizes.map((size) => Number(size > 0)));
  const amountsUpTo = runningTotals(amounts ?? []);
  const totalsRun = (item: number, start: number, end: number): boolean =>
    filled[end] - filled[start] > 1 &&
    isAbout(sizes[item], upTo[end] - upTo[start]) &&
    !!amounts?.[item] &&
    isAbout(amounts[item], amountsUpTo[end] - amountsUpTo[start]);
  return [...sizes.keys()].filter(
    (item) =>
      (filled[sizes.length] > 2 && isAbout(sizes[item], upTo[sizes.length] - sizes[item])) ||
      totalsRun(item, positionOf(upTo, upTo[item] - sizes[item] * (1 + 5e-4)), item) ||
      totalsRun(item, item + 1, positionOf(upTo, upTo[item + 1] + sizes[item] * (1 - 5e-4))),
  );
}

/** The subtotals among the rows of each label, if they are a tenth of the frame: small ones arise by chance. */
export function subtotalsWithin(
  { names, codes }: Labels,
  sizes: Float64Array,
  amounts?: Float64Array,
): number[] {
  const found = membersOf(codes, names.length).flatMap((rows) =>
    subtotalsAmong(valuesAt(sizes, rows), amounts && valuesAt(amounts, rows)).map((item) => rows[item]),
  );
  return sum(valuesAt(sizes, found)) >= sum(sizes) / 10 ? found.sort((a, b) => a - b) : [];
}

/** Each of the `suspects` is a phrase such as `area "Kansas"`. */
export function warnOfSubtotals(file: string, suspects: readonly string[], warn: Warn): void {
  const named = [...new Set(suspects)];
  if (named.length === 0) return;
  const more = named.length > 5 ? ` and ${named.length - 5} more` : "";
  warn(
    "subtotal-in-frame",
    `${file}: the size of ${named.slice(0, 5).join(", ")}${more} is the sum of others. If that is a total or subtotal, its land is counted twice and the region's estimates are too high: remove it.`,
  );
}

export function warnOfSubtotalRows(frame: Table, rows: readonly number[], warn: Warn): void {
  warnOfSubtotals(
    frame.name,
    rows.map((row) => `${frame.rowNoun} ${frame.rowNumber(row)}`),
    warn,
  );
}
