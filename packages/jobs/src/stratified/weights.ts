import type { Table } from "@areaframe/tables";
import type { TableStrata } from "../shared/strata.ts";

/** A row of weight zero adds nothing, but was drawn, and so counts in the errors, as in R's survey. */
export function weightsIn(table: Table, column: string): Float64Array {
  const weights = table.numbers(column);
  const row = weights.some((weight) => weight > 0) ? weights.findIndex((weight) => weight < 0) : 0;
  if (row >= 0)
    throw table.error(row, column, "is not above zero. A weight is the units that the row stands for.");
  return weights;
}

/** Whether the values are alike within every stratum. */
export function areEven(values: Float64Array, stratum: Int32Array): boolean {
  const first: number[] = [];
  return values.every((value, i) => {
    first[stratum[i]] ??= value;
    return Math.abs(value - first[stratum[i]]) <= 1e-9 * value;
  });
}

/** The decimals to which a number was written; 9 stands for full precision. */
function decimalsOf(value: number): number {
  let decimals = 0;
  while (decimals < 9 && Number(value.toFixed(decimals)) !== value) decimals++;
  return decimals;
}

/** Each stratum's size, as the sum of its weights, which are alike within it; and the strata where that is not whole. */
export function sizesFromWeights(
  table: Table,
  column: string,
  { names, members }: TableStrata,
): { sizes: number[]; notWhole: string[] } {
  const weights = table.numbers(column);
  const notWhole: string[] = [];
  const sizes = members.map((rows, h) => {
    const weight = weights[rows[0]];
    const size = weight * rows.length;
    const miss = Math.abs(size - Math.round(size));
    if (miss > (rows.length * 10 ** -decimalsOf(weight)) / 2 + 1e-13 * size) notWhole.push(names[h]);
    return miss < 1e-12 * size ? Math.round(size) : size;
  });
  return { sizes, notWhole };
}

/** Weights that count units cannot be below 1. */
export function requireCounts(table: Table, column: string): void {
  const row = table.numbers(column).findIndex((weight) => weight < 1);
  if (row >= 0)
    throw table.error(
      row,
      column,
      "is below 1. A weight is the stratum's units over its sampled units. If it is an area, give --sizes area.",
    );
}
