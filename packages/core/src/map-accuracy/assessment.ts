/** Class areas and accuracies from an error matrix (Olofsson et al. 2014). */
import { sum } from "../statistics/index.ts";
import { type ErrorMatrix, sampledArea } from "./error-matrix.ts";

/** NaN stands for what the points cannot give. */
export interface Figure {
  estimate: number;
  variance: number;
  degreesOfFreedom: number;
}

export interface Assessment {
  overallAccuracy: Figure;
  /** For each class: its true area, the share of its mapped area that is right, and of its true area that is mapped. */
  areas: Figure[];
  usersAccuracy: Figure[];
  producersAccuracy: Figure[];
}

/** Something that each point has, by its map class and reference class. */
type PointValue = (mapped: number, reference: number) => number;

/** The cells with points of one or more map classes that share a variance estimate. */
interface Group {
  cells: { mapped: number; reference: number; count: number }[];
  points: number;
  /** Σ A_i² / n_i over its classes. */
  varianceFactor: number;
}

/**
 * Returns the stratified estimator of a value's total over the map. With a class's indicator it is
 * Σ A_i p_ik, of variance Σ A_i² p_ik (1 − p_ik) / (n_i − 1). Points have no area, so no finite correction applies.
 */
function totalEstimator(
  { areas, counts, points }: ErrorMatrix,
  grouped: readonly (readonly number[])[],
): (value: PointValue) => Figure {
  const groups = grouped.map(
    (classes): Group => ({
      cells: classes.flatMap((mapped) =>
        counts[mapped].flatMap((count, reference) => (count ? { mapped, reference, count } : [])),
      ),
      points: sum(classes.map((mapped) => points[mapped])),
      varianceFactor: sum(classes.map((mapped) => areas[mapped] ** 2 / points[mapped])),
    }),
  );
  const degreesOfFreedom = sum(groups.map((group) => group.points - 1));
  return (value) => {
    let estimate = 0;
    let variance = 0;
    for (const { cells, points: inGroup, varianceFactor } of groups) {
      // About the first cell's value, so that points that all agree have a variance of exactly zero.
      const origin = value(cells[0].mapped, cells[0].reference);
      let offsets = 0;
      let squares = 0;
      for (const { mapped, reference, count } of cells) {
        const own = value(mapped, reference);
        estimate += areas[mapped] * (count / points[mapped]) * own;
        offsets += count * (own - origin);
        squares += count * (own - origin) ** 2;
      }
      variance += (varianceFactor * (squares - (offsets * offsets) / inGroup)) / (inGroup - 1);
    }
    return { estimate, variance, degreesOfFreedom };
  };
}

function over(figure: Figure, divisor: number): Figure {
  return { ...figure, estimate: figure.estimate / divisor, variance: figure.variance / divisor ** 2 };
}

const unknown: Figure = { estimate: Number.NaN, variance: Number.NaN, degreesOfFreedom: 0 };

/**
 * `groups` holds every map class that has both area and points: alone, or with those that share its variance.
 * The area and accuracies of a mapped class without points are unknown.
 */
export function assessMap(matrix: ErrorMatrix, groups: readonly (readonly number[])[]): Assessment {
  const { counts, points } = matrix;
  const total = totalEstimator(matrix, groups);
  const isUnsampled = matrix.areas.map((area, k) => area > 0 && points[k] === 0);
  const areas = isUnsampled.map((unsampled, k) =>
    unsampled ? unknown : total((_, reference) => Number(reference === k)),
  );
  return {
    overallAccuracy: over(
      total((mapped, reference) => Number(mapped === reference)),
      sampledArea(matrix),
    ),
    areas,
    usersAccuracy: points.map((n, k) => {
      const share = counts[k][k] / n;
      return { estimate: share, variance: (share * (1 - share)) / (n - 1), degreesOfFreedom: n - 1 };
    }),
    // A ratio of two totals, with the variance of its residuals.
    producersAccuracy: areas.map(({ estimate: area }, k) => {
      if (!(area > 0)) return unknown;
      const share = counts[k][k] ? (matrix.areas[k] * (counts[k][k] / points[k])) / area : 0;
      const residuals = total((mapped, reference) => (reference === k ? Number(mapped === k) - share : 0));
      return { ...over(residuals, area), estimate: share };
    }),
  };
}

/** A share's standard error, and its interval cut to the range from 0 to 1. */
export function shareInterval(
  { estimate, variance, degreesOfFreedom }: Figure,
  critical: (degreesOfFreedom: number) => number,
): { se: number; lower: number; upper: number } {
  const se = Math.sqrt(variance);
  const margin = se * critical(degreesOfFreedom);
  return { se, lower: Math.max(0, estimate - margin), upper: Math.min(1, estimate + margin) };
}

/** The position of the class whose mapped area is the most standard errors from its estimate, if any is off. */
export function mostBiasedClass(
  estimated: readonly { estimate: number | null; se: number | null }[],
  mapped: readonly { estimate: number | null }[],
): number | undefined {
  const misses = estimated.map(({ estimate, se }, k) =>
    se ? Math.abs((estimate ?? 0) - (mapped[k].estimate ?? 0)) / se : 0,
  );
  const most = Math.max(...misses);
  return most > 0 ? misses.indexOf(most) : undefined;
}
