import type { Spread } from "./skewed-limits.ts";
import { satterthwaite } from "./student.ts";
import { diagonalOf, negligible, sweepIndependent } from "./sweep.ts";

/** A simple random sample within each stratum, with auxiliaries whose totals are known. */
export interface RegressionSample {
  /** N_h, which need not be whole. Every stratum has a sampled unit. */
  sizes: ArrayLike<number>;
  /** Whether they are areas, and so give no finite-population factor. */
  areAreas?: boolean;
  /** For each stratum, the one whose group it joins for its variance. By default each stands alone. */
  leaders?: ArrayLike<number>;
  /** Each unit's stratum. */
  stratum: ArrayLike<number>;
  y: ArrayLike<number>;
  x: readonly ArrayLike<number>[];
  xTotals: ArrayLike<number>;
}

export interface RegressionTotal extends Spread {
  estimate: number;
  /** Zero for an auxiliary that is constant within strata, or follows from the others. */
  slopes: number[];
  /** NaN if the fit leaves no residual degrees of freedom. */
  variance: number;
  /** The variance from the plain residuals, and the design's degrees of freedom less the slopes. */
  textbook: { variance: number; degreesOfFreedom: number };
  /** The largest share of `variance` that one unit gives. */
  largestShare: number;
}

/** A group of strata that share a variance. */
interface Group {
  size: number;
  count: number;
  /** Σ N_h (N_h − n_h) / n_h: the group's total has this multiple of its units' variance. */
  factor: number;
  /** That over its units less one, by which each unit's square counts. */
  weight: number;
}

/**
 * The combined regression estimator Ŷ + b'(X − X̂), with the slopes that make its variance least (Cochran 1977).
 * The variance is the delete-one jackknife's, about the full estimate, with each unit keeping its weight in the
 * slopes. Deleting a unit changes them by a matrix of rank one, so the time is linear in the sample.
 * `parts`, if given as zeros, receives each unit's signed part of the error: their squares add up to the variance.
 */
export function combinedRegression(sample: RegressionSample, parts?: Float64Array): RegressionTotal {
  const { stratum, leaders } = sample;
  const width = sample.x.length + 1;
  const last = width - 1;
  const { groups, centred, totals } = centre(sample);
  const swept = new Float64Array(width * width);
  for (let i = 0; i < stratum.length; i++) {
    const weight = groups[leaders ? leaders[stratum[i]] : stratum[i]].weight;
    for (let a = 0; a < width; a++) {
      for (let b = 0; b < width; b++)
        swept[a * width + b] += weight * centred[i * width + a] * centred[i * width + b];
    }
  }
  const scales = diagonalOf(swept, new Float64Array(width));
  const rank = sweepIndependent(swept, width, scales);
  const slopes = sample.x.map((_, j) => swept[j * width + last]);
  const gaps = slopes.map((_, j) => sample.xTotals[j] - totals[j]);
  const isExact = !(swept[swept.length - 1] > negligible * scales[last]);

  const variances = groups.map(() => 0);
  let largest = 0;
  let squares = 0;
  let third = 0;
  for (let i = 0; i < stratum.length && !isExact; i++) {
    const g = leaders ? leaders[stratum[i]] : stratum[i];
    const { size, count, factor, weight: perUnit } = groups[g];
    if (!(factor > 0 && count > 1)) continue;
    const row = i * width;
    let fitted = 0;
    let distance = 0;
    let pull = 0;
    for (let a = 0; a < last; a++) {
      let solved = 0;
      for (let b = 0; b < last; b++) solved += swept[a * width + b] * centred[row + b];
      fitted += slopes[a] * centred[row + a];
      distance += solved * centred[row + a];
      pull += solved * gaps[a];
    }
    const residual = centred[row + last] - fitted;
    const weight = (perUnit * count) / (count - 1);
    const free = 1 - weight * distance;
    // Without a unit that alone gives a slope, there is none.
    const lost = weight * (free > 1e-9 ? residual / free : fitted);
    const change = residual + lost * (distance + (pull * (count - 1)) / size);
    const share = perUnit * change * change;
    if (parts) parts[i] = Math.sqrt(perUnit) * change;
    variances[g] += share;
    squares += share * share;
    largest = Math.max(largest, share);
    if (count > 2)
      third +=
        perUnit *
        Math.sqrt(perUnit * (sample.areAreas ? 1 : Math.max(0, 1 - count / size))) *
        residual *
        residual *
        residual;
  }

  const degrees = groups.map(({ count, factor }) => (factor > 0 ? count - 1 : 0));
  const left = degrees.reduce((total, own) => total + own) - rank;
  const isKnown = groups.every(({ count, factor }) => !(factor > 0) || (count > 1 && left > 0));
  const variance = isKnown ? variances.reduce((total, own) => total + own) : Number.NaN;
  const plain = isExact ? 0 : swept[swept.length - 1];
  return {
    estimate: gaps.reduce((total, gap, j) => total + slopes[j] * gap, totals[last]),
    slopes,
    variance,
    degreesOfFreedom: jackknifeDegrees(variances, degrees, squares, left),
    skewness: plain > 0 ? third / (plain * Math.sqrt(plain)) : 0,
    textbook: {
      variance: isKnown ? plain : Number.NaN,
      degreesOfFreedom: left,
    },
    largestShare: variance > 0 ? largest / variance : 0,
  };
}

/**
 * The degrees of freedom of a jackknife's variance, from each group's part of it and its units less one. `squares`
 * sums the squares of the units' parts. Satterthwaite's rule takes the residuals to be normal: where their tails
 * are longer, the variance is less sure.
 */
export function jackknifeDegrees(
  variances: number[],
  degrees: number[],
  squares: number,
  most: number,
): number {
  let variance = 0;
  let scatter = squares;
  for (let g = 0; g < variances.length; g++) {
    variance += variances[g];
    scatter -= (variances[g] * variances[g]) / (degrees[g] + 1);
  }
  const byTails = scatter > 0 ? (2 * variance * variance) / scatter : Infinity;
  return Math.min(most, satterthwaite(variances, degrees), byTails);
}

/** The expanded total of each auxiliary and of y, and units × those columns, about their group's means. */
function centre({ sizes, areAreas, leaders, stratum, y, x }: RegressionSample): {
  groups: Group[];
  centred: number[];
  totals: number[];
} {
  const width = x.length + 1;
  const counts = new Array<number>(sizes.length).fill(0);
  for (let i = 0; i < stratum.length; i++) counts[stratum[i]]++;
  const groups = counts.map(() => ({ size: 0, count: 0, factor: 0, weight: 0 }));
  counts.forEach((count, h) => {
    const group = groups[leaders ? leaders[h] : h];
    group.size += sizes[h];
    group.count += count;
    const left = areAreas ? sizes[h] : sizes[h] - count;
    if (left > 1e-9 * sizes[h]) group.factor += (sizes[h] * left) / count;
  });
  for (const group of groups) group.weight = group.count > 1 ? group.factor / (group.count - 1) : 0;
  const centred = new Array<number>(stratum.length * width).fill(0);
  const totals = [...x, y].map((values, column) => {
    // Sums about one of the group's own values make a constant column exact zeros.
    const origins = counts.map(() => 0);
    const sums = counts.map(() => 0);
    const means = counts.map(() => 0);
    for (let i = 0; i < stratum.length; i++) origins[leaders ? leaders[stratum[i]] : stratum[i]] = values[i];
    for (let i = 0; i < stratum.length; i++)
      sums[stratum[i]] += values[i] - origins[leaders ? leaders[stratum[i]] : stratum[i]];
    let total = 0;
    counts.forEach((count, h) => {
      const g = leaders ? leaders[h] : h;
      means[g] += sums[h] / groups[g].count;
      total += sizes[h] * (origins[g] + sums[h] / count);
    });
    for (let i = 0; i < stratum.length; i++) {
      const g = leaders ? leaders[stratum[i]] : stratum[i];
      centred[i * width + column] = values[i] - origins[g] - means[g];
    }
    return total;
  });
  return { groups, centred, totals };
}
