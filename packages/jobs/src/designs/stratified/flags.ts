import { type EstimateRow, quote, type Warn } from "@areaframe/base";
import { evaluateFlags } from "@areaframe/core/simulation";
import { estimateFlags } from "@areaframe/core/statistics";
import {
  expandsSomeStrata,
  isSmallSample,
  type PreparedDesign,
  type StratifiedEstimator,
  type StratifiedTotal,
  type StratumMoments,
} from "@areaframe/core/stratified";
import { strataNamed } from "../../shared/strata.ts";
import { xTotalFlags } from "../../shared/x-total.ts";

export const flagsOfEstimate: Record<string, string> = {
  ...estimateFlags,
  "collapsed-strata": "Strata with one sampled unit share a neighbour's variance, so the error is rough.",
  "small-sample":
    "With under 30 units, or under 10 in a stratum for a separate estimator, the error may be too low.",
  "expansion-in-some-strata":
    "Strata whose sample gives no ratio or slope of their own use the expansion estimate.",
  "no-coefficient": "The sampled auxiliary adds up to zero or does not vary, so there is no ratio or slope.",
  "no-variance": "The sample is too small to leave a residual, so there is no error.",
  ...xTotalFlags,
};

export const flagsOfEvaluate: Record<string, string> = {
  ...evaluateFlags,
  "approximation-poor":
    "The large-sample formula misses the MSE over samples, so these figures are from the samples.",
  "target-size-optimistic":
    "The size for the target CV rests on a large-sample formula that may not hold: try it as --n.",
  "no-target-size":
    "There is no size for a target CV, which needs simple selection, a formula and a true total other than zero.",
};

export function flagTotal(
  estimator: StratifiedEstimator,
  total: StratifiedTotal,
  design: PreparedDesign,
  strata: StratumMoments[],
): string[] {
  if (Number.isNaN(total.estimate)) return ["no-coefficient"];
  return [
    design.collapsed.length > 0 && "collapsed-strata",
    isSmallSample(estimator, design) && "small-sample",
    expandsSomeStrata(estimator, design, strata) && "expansion-in-some-strata",
    Number.isNaN(total.variance) && "no-variance",
  ].filter((flag) => flag !== false);
}

export function warnOfZeroErrors(rows: EstimateRow[], warn: Warn): void {
  for (const { variable } of rows.filter(({ se }) => se === 0)) {
    const message = `${quote(variable)} has a standard error of zero, because the sample shows no spread. The unsampled units may still differ.`;
    warn("zero-variance", message);
  }
}

export function warnOfBrokenWeights(file: string, incomplete: readonly string[], warn: Warn): void {
  const message =
    `${file}: the weights do not add up to a whole number of units in ${strataNamed(incomplete)}. If rows ` +
    "were removed, the totals are too low: put them back with empty values, and use --drop-missing.";
  warn("weights-not-whole", message);
}

export function warnOfAllocationByItem(variable: string, warn: Warn): void {
  const message = `Without --x, Neyman allocation follows ${quote(variable)} itself: a best case, which a real survey cannot reach.`;
  warn("allocated-by-item", message);
}
