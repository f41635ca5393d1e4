/** The estimators of a stratified simple random sample, for the whole region. */
import { neighborhoodsOf } from "@areaframe/core/sampling";
import { failsCochransRule, sum } from "@areaframe/core/statistics";
import {
  balancedTotal,
  estimateTotal,
  expandsSomeStrata,
  isSmallSample,
  type PreparedDesign,
  prepareDesign,
  type StratifiedEstimator,
  type StratifiedTotal,
  type StratumMoments,
  sampleMoments,
} from "@areaframe/core/stratified";
import type { Answer } from "./answers.ts";
import type { EstimateOptions } from "./options.ts";
import type { StratifiedSample } from "./read-sample.ts";

/** Returns the function that gives each of `estimators` for an item. */
export function classicAnswers(
  { sizes, areAreas, sampleSizes, members, places, responseRate, x: [auxiliary] }: StratifiedSample,
  groups: number[][],
  estimators: StratifiedEstimator[],
  options: EstimateOptions,
): (y: Float64Array) => Answer[] {
  const isTextbook = options.interval === "textbook";
  const collapsed = groups.filter((group) => group.length > 1);
  const known = { xTotal: auxiliary?.total, xTotals: auxiliary?.totals };
  const design = prepareDesign({ sizes, areAreas, sampleSizes, collapsed, ...known, isTextbook });
  const n = sum(sampleSizes);
  const x = auxiliary?.values ?? new Float64Array(n);
  const units = Int32Array.from(members.flatMap((rows) => Array.from(rows)));
  const neighborhoods = places && neighborhoodsOf(places, members);
  return (y) => {
    const moments = sampleMoments(design, { y, x }, units);
    // An auxiliary's residuals can look tame while the item's own values show what the sample may have missed.
    const isItemSkewed = failsCochransRule(estimateTotal("expansion", design, moments).skewness, n);
    return estimators.map((estimator) => {
      const total = balancedTotal(estimator, design, moments, neighborhoods, responseRate);
      const isSkewed = isItemSkewed || failsCochransRule(total.skewness, n);
      const flags = flagTotal(estimator, total, design, moments.strata, isSkewed);
      return { ...total, skewness: isTextbook ? 0 : total.skewness, estimator, n, flags };
    });
  };
}

function flagTotal(
  estimator: StratifiedEstimator,
  total: StratifiedTotal,
  design: PreparedDesign,
  strata: StratumMoments[],
  isSkewed: boolean,
): string[] {
  if (Number.isNaN(total.estimate)) return ["no-coefficient"];
  return [
    design.collapsed.length > 0 && "collapsed-strata",
    isSmallSample(estimator, design) && "small-sample",
    expandsSomeStrata(estimator, design, strata) && "expansion-in-some-strata",
    Number.isNaN(total.variance) && "no-variance",
    isSkewed && "skewed-sample",
  ].filter((flag) => flag !== false);
}
