/** Estimators of a total from a stratified simple random sample (Cochran 1977). */
import { negligible, type Spread, satterthwaite } from "../statistics/index.ts";
import type { PreparedDesign } from "./design.ts";
import { quickJackknife, regressionJackknife } from "./jackknife.ts";
import {
  residualThird,
  residualVariance,
  type SampleMoments,
  type StratumMoments,
} from "./stratum-moments.ts";

export interface StratifiedTotal extends Spread {
  /** NaN if the auxiliary gives no ratio or slope. */
  estimate: number;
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

/** A stratum's residuals y − slope × x, whose variance counts `scale` times. */
interface Residuals {
  slope: number;
  scale: number;
  /** Whether the slope was fitted to this stratum alone, at the cost of a degree of freedom. */
  isFitted: boolean;
}

/** The variance of a total that errs as the expanded residuals do, with what its interval needs. */
function spreadOf(design: PreparedDesign, strata: Strata, residualsOf: (h: number) => Residuals): Spread {
  const { varianceFactors, unsampled, sampleSizes, leaders, isTextbook } = design;
  const parts = varianceFactors.map(() => 0);
  const degrees = design.groupDegrees.slice();
  let { degreesOfFreedom } = design;
  let variance = 0;
  let third = 0;
  for (let h = 0; h < strata.length; h++) {
    const { slope, scale, isFitted } = residualsOf(h);
    const factor = scale * varianceFactors[h];
    const part = factor * residualVariance(strata[h], slope);
    variance += part;
    parts[leaders[h]] += part;
    if (isFitted) {
      degrees[h]--;
      degreesOfFreedom--;
    }
    if (!(part > 0 && sampleSizes[h] > 2)) continue;
    const perUnit = factor / (sampleSizes[h] - 1);
    third += perUnit * Math.sqrt(perUnit * unsampled[h]) * sampleSizes[h] * residualThird(strata[h], slope);
  }
  // Of a nearly perfect fit, the third moments leave mostly rounding.
  const skewness = variance > 0 ? Math.max(-1, Math.min(1, third / (variance * Math.sqrt(variance)))) : 0;
  return {
    variance,
    degreesOfFreedom: isTextbook ? degreesOfFreedom : satterthwaite(parts, degrees),
    skewness,
  };
}

function commonSpread(design: PreparedDesign, strata: Strata, slope: number, scale = 1): Spread {
  const residuals = { slope, scale, isFitted: false };
  return spreadOf(design, strata, () => residuals);
}

function totalOf(
  estimate: number,
  coefficient: number,
  { variance, degreesOfFreedom, skewness }: Spread,
): StratifiedTotal {
  return { estimate, coefficient, variance, degreesOfFreedom, skewness };
}

/** Σ N_h ȳ_h, with its unbiased variance. */
export function expansionTotal(design: PreparedDesign, { strata }: SampleMoments): StratifiedTotal {
  return totalOf(expandedTotals(design, strata).y, Number.NaN, commonSpread(design, strata, 0));
}

/** X Ŷ / X̂. The residuals' variance is scaled by (X / X̂)², as in R's `svyratio`. */
export function ratioTotal(design: PreparedDesign, { strata }: SampleMoments): StratifiedTotal {
  const { xTotal = Number.NaN } = design;
  const { y, x } = expandedTotals(design, strata);
  const ratio = x === 0 ? Number.NaN : y / x;
  return totalOf(ratio * xTotal, ratio, commonSpread(design, strata, ratio, (xTotal / x) ** 2));
}

/**
 * Ŷ + b (X − X̂), with the one slope b = cov(Ŷ, X̂) / var(X̂) that makes the variance least. The residuals, from
 * which the textbook takes the variance, are too small where a few units set the slope. The jackknife's are not.
 */
export function regressionTotal(design: PreparedDesign, sample: SampleMoments): StratifiedTotal {
  const { xTotal = Number.NaN } = design;
  const { y, x, varianceX, covariance } = expandedTotals(design, sample.strata);
  const slope = covariance / varianceX;
  const total = totalOf(y + slope * (xTotal - x), slope, commonSpread(design, sample.strata, slope));
  const left = design.degreesOfFreedom - 1;
  const isExact = !(total.variance > negligible * varianceOfResiduals(design, sample.strata, 0));
  if (design.isTextbook || isExact || left <= 0) {
    total.degreesOfFreedom = left;
    if (left <= 0) total.variance = Number.NaN;
    return total;
  }
  const jackknife = design.collapsed.length
    ? regressionJackknife(design, sample)
    : quickJackknife(design, sample, { slope, gap: xTotal - x, varianceX });
  return totalOf(total.estimate, slope, jackknife);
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
  const { sizes, sampleSizes, xTotals = [] } = design;
  const isRatio = fit === "ratio";
  let estimate = 0;
  const residuals = strata.map((stratum, h): Residuals => {
    const slope = isRatio ? stratumRatio(design, stratum, h) : stratumSlope(design, stratum, h);
    if (Number.isNaN(slope)) {
      estimate += sizes[h] * stratum.meanY;
      return { slope: 0, scale: 1, isFitted: false };
    }
    const expandedX = sizes[h] * stratum.meanX;
    estimate += sizes[h] * stratum.meanY + slope * (xTotals[h] - expandedX);
    const scale = isRatio ? (xTotals[h] / expandedX) ** 2 : (sampleSizes[h] - 1) / (sampleSizes[h] - 2);
    return { slope, scale, isFitted: !isRatio };
  });
  return totalOf(
    estimate,
    Number.NaN,
    spreadOf(design, strata, (h) => residuals[h]),
  );
}

export function separateRatioTotal(design: PreparedDesign, { strata }: SampleMoments): StratifiedTotal {
  return separate("ratio", design, strata);
}

export function separateRegressionTotal(design: PreparedDesign, { strata }: SampleMoments): StratifiedTotal {
  return separate("slope", design, strata);
}
