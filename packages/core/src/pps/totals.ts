import { type Shape, type ShapedEstimate, shapeOf } from "../skew/index.ts";
import { valuesAt } from "../statistics/groups.ts";
import { mean, sum } from "../statistics/moments.ts";

/** Units whose weighted totals should be alike, so that their differences measure the error. */
export interface VarianceGroup {
  units: number[];
  /** The finite population correction. */
  correction: number;
}

/** What a sample says of its own design. A unit is a stratum's PSU, or one segment of a PSU that was sure to be drawn. */
export interface CollapsedSample {
  groups: VarianceGroup[];
  /** The observations behind the units. */
  n: number;
}

/** Each unit's weighted total of an auxiliary, and the population's total. */
export interface SampledAuxiliary {
  x: Float64Array;
  xTotal: number;
}

/**
 * The collapsed-strata covariance of two totals, Σ L / (L − 1) Σ (a − ā)(b − b̄) over groups of L units
 * (Cochran 1977). A variance so estimated is too high by the same form in the strata's true totals.
 */
function collapsedCovariance({ groups }: CollapsedSample, a: Float64Array, b: Float64Array): number {
  let covariance = 0;
  for (const { units, correction } of groups) {
    if (units.length < 2) return Number.NaN;
    const [meanA, meanB] = [mean(valuesAt(a, units)), mean(valuesAt(b, units))];
    let products = 0;
    for (const unit of units) products += (a[unit] - meanA) * (b[unit] - meanB);
    covariance += (correction * products * units.length) / (units.length - 1);
  }
  return covariance;
}

/** A pair of units shows no skew about its own mean, so the units are set against the mean of them all. */
function collapsedShape({ groups }: CollapsedSample, contributions: Float64Array): Shape {
  const values: number[] = [];
  const corrections: number[] = [];
  for (const { units, correction } of groups) {
    for (const unit of units) {
      values.push(contributions[unit]);
      corrections.push(correction);
    }
  }
  const centre = mean(values);
  return shapeOf(
    values.map((value) => value - centre),
    (unit) => corrections[unit],
  );
}

export function collapsedDegrees({ groups }: CollapsedSample): number {
  return groups.reduce((degrees, { units }) => degrees + units.length - 1, 0);
}

/** An estimate with each unit's first-order contribution to it, from which its variance comes. */
export interface LinearizedEstimate extends ShapedEstimate {
  contributions: Float64Array;
  /** What the contributions' collapsed variance is multiplied by. */
  inflation: number;
}

function linearized(
  sample: CollapsedSample,
  estimate: number,
  contributions: Float64Array,
  inflation = 1,
): LinearizedEstimate {
  return {
    estimate,
    variance: Number.isFinite(estimate)
      ? inflation * collapsedCovariance(sample, contributions, contributions)
      : Number.NaN,
    degreesOfFreedom: collapsedDegrees(sample),
    n: sample.n,
    flags: Number.isFinite(estimate) ? [] : ["no-coefficient"],
    shape: collapsedShape(sample, contributions),
    contributions,
    inflation,
  };
}

/** (9), or (2) where the weights are those of sub-strata. `y` holds each unit's weighted total. */
export function weightedTotal(sample: CollapsedSample, y: Float64Array): LinearizedEstimate {
  return linearized(sample, sum(y), y);
}

/** (11), with the variance of the residuals y − R x, times (X / X̂)². */
export function ratioEstimate(
  sample: CollapsedSample,
  y: Float64Array,
  { x, xTotal }: SampledAuxiliary,
): LinearizedEstimate {
  const estimated = sum(x);
  const ratio = sum(y) / estimated;
  const contributions = residualsOf(y, x, ratio).map((residual) => (residual * xTotal) / estimated);
  return linearized(sample, ratio * xTotal, contributions);
}

/**
 * (16), with the slope estimated from the collapsed strata. That costs the residuals a degree of freedom, and adds
 * the slope's own variance times (X − X̂)², as in any prediction from a fitted line.
 */
export function regressionEstimate(
  sample: CollapsedSample,
  y: Float64Array,
  { x, xTotal }: SampledAuxiliary,
): LinearizedEstimate {
  const spread = collapsedCovariance(sample, x, x);
  const slope = spread > (1e-13 * sum(x)) ** 2 ? collapsedCovariance(sample, x, y) / spread : Number.NaN;
  const shortfall = xTotal - sum(x);
  const degrees = collapsedDegrees(sample);
  const inflation = degrees > 1 ? (degrees + shortfall ** 2 / spread) / (degrees - 1) : Number.NaN;
  const answer = linearized(sample, sum(y) + slope * shortfall, residualsOf(y, x, slope), inflation);
  return { ...answer, degreesOfFreedom: degrees - 1 };
}

/** A total over the sum of the weights, whose own error is counted. `weights` holds each unit's sum of them. */
export function meanOverWeights(
  sample: CollapsedSample,
  total: LinearizedEstimate,
  weights: Float64Array,
): ShapedEstimate {
  const size = sum(weights);
  const estimate = total.estimate / size;
  const contributions = residualsOf(total.contributions, weights, estimate);
  const { variance, flags, shape } = linearized(sample, estimate, contributions, total.inflation / size ** 2);
  return { ...total, estimate, variance, flags, shape };
}

export function residualsOf(y: Float64Array, x: Float64Array, slope: number): Float64Array {
  return y.map((value, i) => value - slope * x[i]);
}
