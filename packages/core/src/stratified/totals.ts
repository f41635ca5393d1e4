/** Estimators of a total from a stratified simple random sample (Cochran 1977). */
import type { PreparedDesign } from "./design.ts";
import { residualVariance, type StratumMoments } from "./stratum-moments.ts";

export interface StratifiedTotal {
  /** NaN if the auxiliary gives no ratio or slope. */
  estimate: number;
  variance: number;
  degreesOfFreedom: number;
  /** The ratio or slope of a combined estimator; NaN for the others. */
  coefficient: number;
}

type Strata = readonly StratumMoments[];

/** The expansion estimates of the totals of y and x, the variance of the second, and their covariance. */
export function expandedTotals(
  { sizes, varianceFactors }: PreparedDesign,
  strata: Strata,
): { y: number; x: number; varianceX: number; covariance: number } {
  let y = 0;
  let x = 0;
  let varianceX = 0;
  let covariance = 0;
  for (let h = 0; h < strata.length; h++) {
    y += sizes[h] * strata[h].meanY;
    x += sizes[h] * strata[h].meanX;
    varianceX += varianceFactors[h] * strata[h].varianceX;
    covariance += varianceFactors[h] * strata[h].covariance;
  }
  return { y, x, varianceX, covariance };
}

/** The variance of the expansion estimate of the total of y − slope × x. */
export function varianceOfResiduals(
  { varianceFactors }: PreparedDesign,
  strata: Strata,
  slope: number,
): number {
  let variance = 0;
  for (let h = 0; h < strata.length; h++) variance += varianceFactors[h] * residualVariance(strata[h], slope);
  return variance;
}

/** Σ N_h ȳ_h, with its unbiased variance. */
export function expansionTotal(design: PreparedDesign, strata: Strata): StratifiedTotal {
  return {
    estimate: expandedTotals(design, strata).y,
    variance: varianceOfResiduals(design, strata, 0),
    degreesOfFreedom: design.degreesOfFreedom,
    coefficient: Number.NaN,
  };
}

/** X Ŷ / X̂. The residuals' variance is scaled by (X / X̂)², as in R's `svyratio`. */
export function ratioTotal(design: PreparedDesign, strata: Strata): StratifiedTotal {
  const { xTotal = Number.NaN, degreesOfFreedom } = design;
  const { y, x } = expandedTotals(design, strata);
  const coefficient = x === 0 ? Number.NaN : y / x;
  const variance = (xTotal / x) ** 2 * varianceOfResiduals(design, strata, coefficient);
  return { estimate: coefficient * xTotal, variance, degreesOfFreedom, coefficient };
}

/** Ŷ + b (X − X̂), with the one slope b = cov(Ŷ, X̂) / var(X̂) that makes the variance least. */
export function regressionTotal(design: PreparedDesign, strata: Strata): StratifiedTotal {
  const { xTotal = Number.NaN } = design;
  const { y, x, varianceX, covariance } = expandedTotals(design, strata);
  const coefficient = covariance / varianceX;
  const degreesOfFreedom = design.degreesOfFreedom - 1;
  const variance = degreesOfFreedom > 0 ? varianceOfResiduals(design, strata, coefficient) : Number.NaN;
  return { estimate: y + coefficient * (xTotal - x), variance, degreesOfFreedom, coefficient };
}

/** A stratum's own ratio or slope. Where it is NaN, the stratum takes the expansion estimate. */
export type StratumCoefficient = (design: PreparedDesign, stratum: StratumMoments, h: number) => number;

function standsAlone(design: PreparedDesign, h: number): boolean {
  return design.varianceFactors[h] !== 0 && !design.isCollapsed[h];
}

/** NaN where the stratum is taken whole or collapsed, or its x adds up to zero. */
export function stratumRatio(design: PreparedDesign, { meanY, meanX }: StratumMoments, h: number): number {
  return standsAlone(design, h) && meanX !== 0 ? meanY / meanX : Number.NaN;
}

/** NaN where the stratum is taken whole or collapsed, its x does not vary, or a line would leave no residual. */
export function stratumSlope(
  design: PreparedDesign,
  { varianceX, covariance }: StratumMoments,
  h: number,
): number {
  return standsAlone(design, h) && design.sampleSizes[h] > 2 && varianceX > 0
    ? covariance / varianceX
    : Number.NaN;
}

/** Σ N_h ȳ_h + b_h (X_h − N_h x̄_h), with a ratio or a slope in each stratum. */
function separate(fit: "ratio" | "slope", design: PreparedDesign, strata: Strata): StratifiedTotal {
  const { sizes, sampleSizes, varianceFactors, xTotals = [] } = design;
  const isRatio = fit === "ratio";
  let { degreesOfFreedom } = design;
  let estimate = 0;
  let variance = 0;
  for (let h = 0; h < strata.length; h++) {
    const stratum = strata[h];
    const coefficient = isRatio ? stratumRatio(design, stratum, h) : stratumSlope(design, stratum, h);
    if (Number.isNaN(coefficient)) {
      estimate += sizes[h] * stratum.meanY;
      variance += varianceFactors[h] * stratum.varianceY;
      continue;
    }
    const expandedX = sizes[h] * stratum.meanX;
    const scale = isRatio ? (xTotals[h] / expandedX) ** 2 : (sampleSizes[h] - 1) / (sampleSizes[h] - 2);
    estimate += sizes[h] * stratum.meanY + coefficient * (xTotals[h] - expandedX);
    variance += scale * varianceFactors[h] * residualVariance(stratum, coefficient);
    if (!isRatio) degreesOfFreedom--;
  }
  return { estimate, variance, degreesOfFreedom, coefficient: Number.NaN };
}

export function separateRatioTotal(design: PreparedDesign, strata: Strata): StratifiedTotal {
  return separate("ratio", design, strata);
}

export function separateRegressionTotal(design: PreparedDesign, strata: Strata): StratifiedTotal {
  return separate("slope", design, strata);
}
