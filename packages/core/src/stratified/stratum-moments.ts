import { sum } from "../statistics/moments.ts";
import type { StratifiedDesign } from "./design.ts";

/** The means, variances and covariance (divisor n − 1) of the item y and the auxiliary x in one stratum. */
export interface StratumMoments {
  meanY: number;
  meanX: number;
  /** The means less the first unit's values, which keep the digits that large means lose. */
  awayY: number;
  awayX: number;
  varianceY: number;
  varianceX: number;
  covariance: number;
  /** The third moments about the means, with divisor n. */
  thirdYYY: number;
  thirdXYY: number;
  thirdXXY: number;
  thirdXXX: number;
}

/** A sample whose units come stratum by stratum, with each stratum's moments. */
export interface SampleMoments {
  strata: StratumMoments[];
  observed: Observations;
  units: Int32Array;
}

/** Every unit's item and auxiliary. Where there is no auxiliary, `x` is all zeros. */
export interface Observations {
  y: Float64Array;
  x: Float64Array;
}

/**
 * The moments of `count` units from `start` on; a single unit has no spread. One pass sums about the first
 * unit's values, so a large mean costs no digits, and values that are all alike have a variance of exactly zero.
 */
export function momentsOf(
  { y, x }: Observations,
  units: Int32Array,
  start = 0,
  count = units.length,
): StratumMoments {
  const originY = y[units[start]];
  const originX = x[units[start]];
  let sumY = 0;
  let sumX = 0;
  let squaresY = 0;
  let squaresX = 0;
  let products = 0;
  let yyy = 0;
  let xyy = 0;
  let xxy = 0;
  let xxx = 0;
  for (let i = start + 1; i < start + count; i++) {
    const offsetY = y[units[i]] - originY;
    const offsetX = x[units[i]] - originX;
    sumY += offsetY;
    sumX += offsetX;
    const squareY = offsetY * offsetY;
    const squareX = offsetX * offsetX;
    squaresY += squareY;
    squaresX += squareX;
    products += offsetY * offsetX;
    yyy += squareY * offsetY;
    xyy += squareY * offsetX;
    xxy += squareX * offsetY;
    xxx += squareX * offsetX;
  }
  const divisor = Math.max(1, count - 1);
  const awayY = sumY / count;
  const awayX = sumX / count;
  return {
    meanY: originY + awayY,
    meanX: originX + awayX,
    awayY,
    awayX,
    varianceY: (squaresY - (sumY * sumY) / count) / divisor,
    varianceX: (squaresX - (sumX * sumX) / count) / divisor,
    covariance: (products - (sumY * sumX) / count) / divisor,
    thirdYYY: (yyy - 3 * awayY * squaresY) / count + 2 * awayY * awayY * awayY,
    thirdXYY: (xyy - 2 * awayY * products - awayX * squaresY) / count + 2 * awayX * awayY * awayY,
    thirdXXY: (xxy - 2 * awayX * products - awayY * squaresX) / count + 2 * awayX * awayX * awayY,
    thirdXXX: (xxx - 3 * awayX * squaresX) / count + 2 * awayX * awayX * awayX,
  };
}

/**
 * Each stratum's moments in a sample whose units come stratum by stratum. Collapsed strata keep their own means,
 * so that totals stay unbiased, and take the variances of their group's units taken together.
 */
export function sampleMoments(
  design: StratifiedDesign,
  observed: Observations,
  units: Int32Array,
): SampleMoments {
  const { sampleSizes, collapsed } = design;
  const strata: StratumMoments[] = [];
  for (let h = 0, start = 0; h < sampleSizes.length; start += sampleSizes[h++]) {
    strata.push(momentsOf(observed, units, start, sampleSizes[h]));
  }
  for (const group of collapsed) {
    const { varianceY, varianceX, covariance } = pooled(
      group.map((h) => strata[h]),
      group.map((h) => sampleSizes[h]),
    );
    for (const h of group) Object.assign(strata[h], { varianceY, varianceX, covariance });
  }
  return { strata, observed, units };
}

/** The variances and covariance of several sets of units taken together. */
export function pooled(
  parts: readonly StratumMoments[],
  counts: readonly number[],
): Pick<StratumMoments, "varianceY" | "varianceX" | "covariance"> {
  const total = sum(counts);
  const [first] = parts;
  const over = (term: (part: StratumMoments, count: number) => number): number =>
    sum(parts.map((part, i) => term(part, counts[i])));
  const meanY = first.meanY + over((part, count) => count * (part.meanY - first.meanY)) / total;
  const meanX = first.meanX + over((part, count) => count * (part.meanX - first.meanX)) / total;
  const spread = (within: keyof StratumMoments, between: (part: StratumMoments) => number): number =>
    over((part, count) => (count - 1) * part[within] + count * between(part)) / (total - 1);
  return {
    varianceY: spread("varianceY", (part) => (part.meanY - meanY) ** 2),
    varianceX: spread("varianceX", (part) => (part.meanX - meanX) ** 2),
    covariance: spread("covariance", (part) => (part.meanY - meanY) * (part.meanX - meanX)),
  };
}

/** The variance of y − slope × x. What rounding leaves of a perfect fit is zero. */
export function residualVariance(
  { varianceY, varianceX, covariance }: StratumMoments,
  slope: number,
): number {
  const variance = varianceY - slope * (2 * covariance - slope * varianceX);
  return variance < 1e-14 * varianceY ? 0 : variance;
}

/** The third moment of y − slope × x. */
export function residualThird(
  { thirdYYY, thirdXYY, thirdXXY, thirdXXX }: StratumMoments,
  slope: number,
): number {
  return thirdYYY - slope * (3 * thirdXYY - slope * (3 * thirdXXY - slope * thirdXXX));
}

/** Each stratum's standard deviation, with divisor N − 1, which a Neyman allocation follows. */
export function stratumDeviations(values: Float64Array, members: readonly Int32Array[]): number[] {
  return members.map((rows) => Math.sqrt(momentsOf({ y: values, x: values }, rows).varianceY));
}
