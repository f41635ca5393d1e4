import { sum } from "../statistics/index.ts";

/** Reference points sampled at random within map classes. Rows are map classes and columns reference classes. */
export interface ErrorMatrix {
  /** The mapped area of each class, A_i: zero for one that the map lacks. */
  areas: readonly number[];
  /** The points of each cell, n_ij, and of each row, n_i. */
  counts: readonly (readonly number[])[];
  points: readonly number[];
}

/** Counts points by their map class and reference class, both as indices into `areas`. */
export function errorMatrix(
  areas: readonly number[],
  map: ArrayLike<number>,
  reference: ArrayLike<number>,
): ErrorMatrix {
  const counts = areas.map(() => areas.map(() => 0));
  for (let point = 0; point < map.length; point++) counts[map[point]][reference[point]]++;
  return { areas, counts, points: counts.map(sum) };
}

/** The area of the map classes that have points: all that the sample can speak for. */
export function sampledArea({ areas, points }: ErrorMatrix): number {
  return sum(areas.filter((_, mapped) => points[mapped] > 0));
}

/**
 * Each cell's estimated share of the sampled area, W_i n_ij / n_i (Olofsson et al. 2014).
 * The row of a mapped class without points is NaN.
 */
export function areaProportions(matrix: ErrorMatrix): number[][] {
  const { areas, counts, points } = matrix;
  const region = sampledArea(matrix);
  return counts.map((row, mapped) =>
    row.map((count) => (areas[mapped] === 0 ? 0 : ((areas[mapped] / region) * count) / points[mapped])),
  );
}
