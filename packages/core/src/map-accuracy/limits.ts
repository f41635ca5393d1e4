/**
 * Intervals that hold for rare classes: the mid-p binomial interval, carried over to strata in the way that Fay and
 * Kim (2017) carry it to weighted counts. The total is given two skewed distributions, one with a further point as
 * low as a point can be and one with a point as high, each in the stratum where it moves the total most. The limits
 * are quantiles of their even mixture. One point serves all strata, so the interval does not grow with their number.
 */
import type { ValueRange } from "../derived/index.ts";
import { type Cumulants, chanceBelow, solveRising } from "./skewed.ts";
import {
  type Design,
  type Moments,
  momentsOf,
  type PointPair,
  type PointValue,
  residualsOf,
} from "./totals.ts";

export interface Limits {
  lower: number;
  upper: number;
}

/** The most extreme value that a point of a stratum could have, in one direction. */
type Extreme = (stratum: number) => number;

/** The total's cumulants with one more point, in the group where it most raises (1) or lowers (−1) the total. */
function withExtremePoint(
  { groups }: Design,
  { estimate, means, squares, cubes }: Moments,
  extreme: Extreme,
  direction: 1 | -1,
): Cumulants {
  const areaOf = (g: number): number => Math.sqrt(groups[g].varianceFactor * groups[g].points);
  let [chosen, gap, move] = [-1, 0, 0];
  groups.forEach(({ strata, points }, g) => {
    for (const stratum of strata) {
      const own = extreme(stratum) - means[g];
      const moved = (areaOf(g) * own) / (points + 1);
      if (direction * moved > direction * move) [chosen, gap, move] = [g, own, moved];
    }
  });
  let [variance, third] = [0, 0];
  groups.forEach(({ points }, g) => {
    let [n, square, cube, divisor] = [points, squares[g], cubes[g], Math.max(1, points - 1)];
    if (g === chosen) {
      n++;
      cube += (gap ** 3 * points * (points - 1)) / (n * n) - (3 * gap * square) / n;
      square += (gap * gap * points) / n;
      // These are then the cumulants of Clopper and Pearson's beta distribution.
      divisor = n + 1;
    }
    const area = areaOf(g);
    variance += (area * area * square) / (n * divisor);
    third += (2 * area * area * area * cube) / (n * divisor * (divisor + 1));
  });
  return { mean: estimate + move, variance, third };
}

/** The confidence that the true total is below a limit. */
function confidenceBelow(
  design: Design,
  moments: Moments,
  lowest: Extreme,
  highest: Extreme,
): (limit: number) => number {
  const low = withExtremePoint(design, moments, lowest, -1);
  const high = withExtremePoint(design, moments, highest, 1);
  return (limit) => (chanceBelow(low, limit) + chanceBelow(high, limit)) / 2;
}

function limitsWithin(
  below: (limit: number) => number,
  estimate: number,
  most: number,
  confidence: number,
): Limits {
  const tail = (1 - confidence) / 2;
  return {
    lower: solveRising(below, tail, 0, estimate),
    upper: solveRising(below, 1 - tail, estimate, Math.max(estimate, most)),
  };
}

/** The limits of an area. `canHold` says whether a stratum may have some of it. */
export function areaLimits(
  design: Design,
  values: readonly PointValue[],
  confidence: number,
  canHold: (stratum: number) => boolean = () => true,
): Limits {
  const moments = momentsOf(design, values);
  const below = confidenceBelow(
    design,
    moments,
    () => 0,
    (stratum) => Number(canHold(stratum)),
  );
  return limitsWithin(below, moments.estimate, design.area, confidence);
}

/** The limits of a total to which a point of each stratum could add anything in a range, of either sign. */
export function sumLimits(
  design: Design,
  moments: Moments,
  ranges: readonly ValueRange[],
  confidence: number,
): Limits {
  const below = confidenceBelow(
    design,
    moments,
    (stratum) => ranges[stratum].lowest,
    (stratum) => ranges[stratum].highest,
  );
  const { estimate } = moments;
  const least = design.area * ranges.reduce((value, { lowest }) => Math.min(value, lowest), Infinity);
  const most = design.area * ranges.reduce((value, { highest }) => Math.max(value, highest), -Infinity);
  const tail = (1 - confidence) / 2;
  return {
    lower: solveRising(below, tail, Math.min(estimate, least), estimate),
    upper: solveRising(below, 1 - tail, estimate, Math.max(estimate, most)),
  };
}

/** Whether a point of a stratum could count for an accuracy (a hit), and whether against it (a miss). */
export interface Possible {
  hit(stratum: number): boolean;
  miss(stratum: number): boolean;
}

/** The limits of an accuracy: the ratios at which the residuals could add up to zero, after Fieller. */
export function accuracyLimits(
  design: Design,
  pairs: readonly PointPair[],
  estimate: number,
  { hit, miss }: Possible,
  confidence: number,
): Limits {
  const below = (ratio: number): number =>
    confidenceBelow(
      design,
      momentsOf(design, residualsOf(pairs, ratio)),
      (stratum) => (miss(stratum) ? -ratio : 0),
      (stratum) => (hit(stratum) ? 1 - ratio : 0),
    )(0);
  return limitsWithin(below, estimate, 1, confidence);
}
