import { formatNumber, quote, type Warn } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import type { TableStrata } from "../../shared/strata.ts";
import { warnOfBrokenWeights } from "./flags.ts";

/** The decimals to which a number was written; 9 stands for full precision. */
function decimalsOf(value: number): number {
  let decimals = 0;
  while (decimals < 9 && Number(value.toFixed(decimals)) !== value) decimals++;
  return decimals;
}

/** Each stratum's size, as the sum of its weights. Unequal weights mean another design, and are refused. */
export function sizesFromWeights(
  table: Table,
  column: string,
  { names, members }: TableStrata,
  warn: Warn,
): number[] {
  const weights = table.numbers(column);
  const incomplete: string[] = [];
  const sizes = members.map((rows, h) => {
    const weight = weights[rows[0]];
    if (weight < 1) {
      throw table.error(
        rows[0],
        column,
        "is below 1. A weight is the stratum's units over its sampled units.",
      );
    }
    const odd = rows.find((row) => Math.abs(weights[row] - weight) > 1e-9 * weight);
    if (odd !== undefined) {
      const first = `${formatNumber(weight, 10)} in ${table.rowNoun} ${table.rowNumber(rows[0])}`;
      const remedy =
        "This design gives a stratum's units one weight. Name the strata with --stratum, or if primary units " +
        "were drawn by size use estimate pps.";
      throw table.error(
        odd,
        column,
        `differs from the weight ${first}, also in stratum ${quote(names[h])}. ${remedy}`,
      );
    }
    const size = weight * rows.length;
    const miss = Math.abs(size - Math.round(size));
    if (miss > (rows.length * 10 ** -decimalsOf(weight)) / 2 + 1e-13 * size) incomplete.push(names[h]);
    return miss < 1e-12 * size ? Math.round(size) : size;
  });
  if (incomplete.length) warnOfBrokenWeights(table.name, incomplete, warn);
  return sizes;
}
