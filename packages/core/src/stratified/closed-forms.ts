import { sum } from "../statistics/moments.ts";
import type { PreparedDesign } from "./design.ts";
import {
  momentsOf,
  type Observations,
  pooled,
  residualVariance,
  type StratumMoments,
} from "./stratum-moments.ts";
import { expandedTotals, stratumRatio, stratumSlope, varianceOfResiduals } from "./totals.ts";

/** A whole stratum's moments, with the third-order ones (Fisher's k-statistics) behind a slope's bias. */
export interface PopulationMoments extends StratumMoments {
  skewXXY: number;
  skewXXX: number;
}

export function populationMoments(observed: Observations, units: Int32Array): PopulationMoments {
  const moments = momentsOf(observed, units);
  const size = units.length;
  const scale = size > 2 ? (size * size) / ((size - 1) * (size - 2)) : 0;
  return { ...moments, skewXXY: scale * moments.thirdXXY, skewXXX: scale * moments.thirdXXX };
}

export interface ClosedForm {
  bias: number;
  variance: number;
  method: "exact" | "approximate";
}

/** An estimator's bias and variance over all samples. */
export type Formula = (design: PreparedDesign, strata: readonly PopulationMoments[]) => ClosedForm;

export function expansionForm(design: PreparedDesign, strata: readonly PopulationMoments[]): ClosedForm {
  return { bias: 0, variance: varianceOfResiduals(design, strata, 0), method: "exact" };
}

/** A ratio or regression estimator's formula, to order 1 / n (Cochran 1977). NaN if x gives no ratio or slope. */
export function largeSampleForm(fit: "ratio" | "slope", scope: "combined" | "separate"): Formula {
  return (design, strata) => approximate(fit === "ratio", scope === "separate", design, strata);
}

function approximate(
  isRatio: boolean,
  isOwn: boolean,
  design: PreparedDesign,
  strata: readonly PopulationMoments[],
): ClosedForm {
  const { sizes, varianceFactors } = design;
  const totals = expandedTotals(design, strata);
  const ownCoefficient = isRatio ? stratumRatio : stratumSlope;
  const combined = isRatio ? totals.y / totals.x : totals.covariance / totals.varianceX;
  const parts = strata.map((stratum, h) => {
    const factor = varianceFactors[h];
    const slope = isOwn ? ownCoefficient(design, stratum, h) : combined;
    if (isOwn && Number.isNaN(slope)) return { bias: 0, variance: factor * stratum.varianceY };
    // The bias is minus the covariance of the estimated coefficient with the expanded total of x.
    const [x, varianceX] = isOwn
      ? [sizes[h] * stratum.meanX, factor * stratum.varianceX]
      : [totals.x, totals.varianceX];
    const bias = isRatio
      ? (factor * (slope * stratum.varianceX - stratum.covariance)) / x
      : (factor * factor * (slope * stratum.skewXXX - stratum.skewXXY)) / (sizes[h] * varianceX);
    return { bias, variance: factor * residualVariance(stratum, slope) };
  });
  return {
    bias: sum(parts.map(({ bias }) => bias)),
    variance: sum(parts.map(({ variance }) => variance)),
    method: "approximate",
  };
}

/** The variance of the expansion estimate from a simple random sample of as many units, without strata. */
export function unstratifiedVariance(
  { sizes, sampleSizes }: PreparedDesign,
  strata: readonly StratumMoments[],
): number {
  const [size, n] = [sum(sizes), sum(sampleSizes)];
  return ((size * (size - n)) / n) * pooled(strata, sizes).varianceY;
}
