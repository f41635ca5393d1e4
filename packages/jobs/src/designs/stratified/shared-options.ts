/** What the three stratified jobs ask alike. */

import type { StratifiedEstimator } from "@areaframe/core/stratified";
import * as field from "../../framework/schema/fields.ts";
import { allocationOption, n } from "../../shared/options.ts";

/** From the simplest to the one that fits the most coefficients. */
export const estimatorNames: readonly StratifiedEstimator[] = [
  "expansion",
  "ratio",
  "regression",
  "separate-ratio",
  "separate-regression",
];

/** How a sample is taken from the rows of the input option `of`. */
export function samplingOptions(of: string) {
  return {
    stratum: field.column(of, "each unit's stratum (default: one stratum)").optional(),
    n,
    allocation: allocationOption,
    selection: field
      .choice(["simple", "systematic"], "simple random sampling in each stratum, or evenly spaced rows")
      .default("simple"),
    orderBy: field
      .column(of, "for systematic selection, the numbers to sort by (default: the order of the rows)")
      .optional(),
  };
}
