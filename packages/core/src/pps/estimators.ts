import type { PlannedStratum } from "./design.ts";
import { type PpsError, ratioError, regressionError, weightedTotalError } from "./errors.ts";
import {
  type CollapsedSample,
  type LinearizedEstimate,
  ratioEstimate,
  regressionEstimate,
  type SampledAuxiliary,
  weightedTotal,
} from "./totals.ts";

interface Traits {
  /** What the formula for its error leaves out, if anything. */
  formula: "exact" | "first-order" | "known-slope";
  /** Of estimators that do about as well, the lowest is chosen. */
  preference: number;
}

interface PlainEstimator extends Traits {
  /** How the sample must have been drawn: without area sub-strata, or with them. */
  needs: "whole-psus" | "substrata";
  estimate(sample: CollapsedSample, y: Float64Array): LinearizedEstimate;
  error(strata: readonly PlannedStratum[], y: Float64Array): PpsError;
}

interface AssistedEstimator extends Traits {
  needs: "auxiliary";
  estimate(sample: CollapsedSample, y: Float64Array, auxiliary: SampledAuxiliary): LinearizedEstimate;
  error(strata: readonly PlannedStratum[], y: Float64Array, x: Float64Array): PpsError;
}

type Row = PlainEstimator | AssistedEstimator;

export const ppsEstimators = {
  unbiased: {
    estimate: weightedTotal,
    error: weightedTotalError,
    formula: "exact",
    needs: "whole-psus",
    preference: 1,
  },
  ratio: {
    estimate: ratioEstimate,
    error: ratioError,
    formula: "first-order",
    needs: "auxiliary",
    preference: 2,
  },
  regression: {
    estimate: regressionEstimate,
    error: regressionError,
    formula: "known-slope",
    needs: "auxiliary",
    preference: 3,
  },
  substratified: {
    estimate: weightedTotal,
    error: weightedTotalError,
    formula: "exact",
    needs: "substrata",
    preference: 4,
  },
} satisfies Record<string, Row>;

export type PpsEstimator = keyof typeof ppsEstimators;

/** An estimate of a total, from each unit's weighted total `y`. */
export function estimateBy(
  name: PpsEstimator,
  sample: CollapsedSample,
  y: Float64Array,
  auxiliary?: SampledAuxiliary,
): LinearizedEstimate {
  const row = ppsEstimators[name] as Row;
  if (row.needs !== "auxiliary") return row.estimate(sample, y);
  if (!auxiliary) throw new Error(`${name} needs an auxiliary.`);
  return row.estimate(sample, y, auxiliary);
}

/** The error of an estimator of the total of y, on strata planned for it. */
export function errorOf(
  name: PpsEstimator,
  strata: readonly PlannedStratum[],
  y: Float64Array,
  x?: Float64Array,
): PpsError {
  const row = ppsEstimators[name] as Row;
  if (row.needs !== "auxiliary") return row.error(strata, y);
  if (!x) throw new Error(`${name} needs an auxiliary.`);
  return row.error(strata, y, x);
}
