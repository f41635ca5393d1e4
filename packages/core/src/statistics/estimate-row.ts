import type { EstimateRow } from "@areaframe/base";
import { finiteOrNull } from "./moments.ts";
import { limitsOf, marginOfError } from "./skewed-limits.ts";

/** An estimator's answer. NaN stands for what cannot be computed, with a flag that says why. */
export interface Estimate {
  estimator: string;
  area?: string | null;
  district?: string | null;
  estimate: number;
  variance: number;
  /** Gives the standard error and the interval when `variance` comes out negative. */
  conservativeVariance?: number;
  degreesOfFreedom: number;
  /** Lengthens the interval on one side: see `Spread`. */
  skewness?: number;
  /** An interval of the estimator's own, in place of Student's about the estimate. */
  limits?: { lower: number; upper: number };
  n: number;
  flags?: readonly string[];
  /** Parts of the variance. */
  components?: Record<string, number>;
}

export interface RowSettings {
  variable: string;
  /** From `criticalValues(confidence)`. */
  critical: (degreesOfFreedom: number) => number;
  /** Multiplies the estimate, and by its square the variances: 1 / N turns a total into a mean. */
  scale?: number;
  /** Whether the variable cannot be below zero, so that neither is a lower limit. */
  isAmount?: boolean;
  /** Set to false to leave an amount's lower limit where the textbook has it. */
  cutsAtZero?: boolean;
}

/** The flags that `estimateRow` can add. */
export const estimateFlags: Record<string, string> = {
  "negative-variance": "The variance estimate is negative; the error and interval use a conservative one.",
  "zero-variance": "The estimated error is zero. Unless every unit was observed, the true error is not.",
  "no-interval": "The sample leaves no degrees of freedom for an interval.",
  "no-cv": "The estimate is zero, or an amount below zero, so it has no coefficient of variation.",
  "negative-estimate": "The estimate is below zero, although no sampled value is.",
  "lower-limit-zero":
    "The interval would reach below zero, and was cut there. The sample says little of this figure.",
};

/** The variance behind the standard error and the interval. */
export function usableVariance({ variance, conservativeVariance }: Estimate): number {
  return variance < 0 ? (conservativeVariance ?? Number.NaN) : variance;
}

/** How many times the units `baseline` would need to be as precise as `rival`: the ratio of their variances. */
export function relativeEfficiency(rival: Estimate, baseline: Estimate): number {
  return baseline.variance / rival.variance;
}

/** Completes an estimate with its standard error, CV and interval. */
export function estimateRow(answer: Estimate, settings: RowSettings): EstimateRow {
  const { variable, critical, scale = 1, isAmount = false, cutsAtZero = true } = settings;
  const estimate = answer.estimate * scale;
  const se = Math.sqrt(usableVariance(answer)) * scale;
  const { degreesOfFreedom, skewness = 0 } = answer;
  const flags = answer.flags?.slice() ?? [];
  if (answer.variance < 0) flags.push("negative-variance");
  if (se === 0) flags.push("zero-variance");
  const { lower, upper } = answer.limits
    ? { lower: answer.limits.lower * scale, upper: answer.limits.upper * scale }
    : limitsOf(estimate, marginOfError({ variance: se * se, degreesOfFreedom, skewness }, critical));
  const isImpossible = isAmount && estimate < 0;
  const isCut = isAmount && cutsAtZero && lower < 0 && !isImpossible;
  if (se > 0 && Number.isNaN(lower)) flags.push("no-interval");
  if (isImpossible) flags.push("negative-estimate");
  if ((estimate === 0 || isImpossible) && se >= 0) flags.push("no-cv");
  if (isCut) flags.push("lower-limit-zero");
  const row: EstimateRow = {
    variable,
    area: answer.area ?? null,
    estimator: answer.estimator,
    estimate: finiteOrNull(estimate),
    variance: finiteOrNull(answer.variance * scale * scale),
    se: finiteOrNull(se),
    cv: isImpossible ? null : finiteOrNull(se / Math.abs(estimate)),
    lower: isCut ? 0 : finiteOrNull(lower),
    upper: finiteOrNull(upper),
    n: answer.n,
    flags: flags.length > 1 ? [...new Set(flags)] : flags,
  };
  if (answer.components) {
    row.components = {};
    for (const name in answer.components)
      row.components[name] = finiteOrNull(answer.components[name] * scale * scale);
  }
  if (answer.district === undefined) return row;
  // Keys keep the place of their first mention.
  return Object.assign({ variable, area: row.area, district: answer.district }, row);
}

/** An estimate with a further, independent error, which is listed among its components if it has any. */
export function withError(answer: Estimate, component: string, variance: number): Estimate {
  if (!(variance > 0)) return answer;
  return {
    ...answer,
    variance: answer.variance + variance,
    skewness: answer.skewness && answer.skewness * (answer.variance / (answer.variance + variance)) ** 1.5,
    conservativeVariance: (answer.conservativeVariance ?? Number.NaN) + variance,
    components: answer.components && { ...answer.components, [component]: variance },
  };
}
