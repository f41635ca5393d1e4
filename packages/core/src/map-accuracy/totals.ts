/** The stratified estimator of a total over the map, from a value at each point. */
import { sum } from "../statistics/index.ts";
import type { PointSample } from "./sample.ts";

/** NaN stands for what the points cannot give. */
export interface Figure {
  estimate: number;
  variance: number;
  degreesOfFreedom: number;
}

/** The value of some points of a stratum. Points that no entry lists have the value zero. */
export interface PointValue {
  stratum: number;
  value: number;
  count: number;
}

/** One stratum, or several that share a variance estimate. */
export interface Group {
  strata: readonly number[];
  points: number;
  /** Σ A_h² / n_h over its strata, without and with the finite-population factor. */
  varianceFactor: number;
  finiteFactor: number;
}

export interface Design {
  /** The area of the strata that have points. */
  area: number;
  /** The area that a point of each stratum stands for. */
  weights: readonly number[];
  groups: readonly Group[];
  /** The group of each stratum, or −1 if it lacks area or points. */
  groupOf: Int32Array;
}

/** `grouped` holds every stratum that has both area and points: alone, or with those that share its variance. */
export function designOf(
  { areas, points, pixels }: Pick<PointSample, "areas" | "points" | "pixels">,
  grouped: readonly (readonly number[])[],
): Design {
  const groupOf = new Int32Array(areas.length).fill(-1);
  const factor = (h: number): number => areas[h] ** 2 / points[h];
  const groups = grouped.map((strata, group) => {
    for (const stratum of strata) groupOf[stratum] = group;
    return {
      strata,
      points: sum(strata.map((h) => points[h])),
      varianceFactor: sum(strata.map(factor)),
      finiteFactor: sum(strata.map((h) => factor(h) * (pixels ? 1 - points[h] / pixels[h] : 1))),
    };
  });
  return {
    area: sum(grouped.flat().map((h) => areas[h])),
    weights: areas.map((area, h) => (groupOf[h] < 0 ? 0 : area / points[h])),
    groups,
    groupOf,
  };
}

/** The estimated total, and each group's mean and sums of squared and cubed deviations from it. */
export interface Moments {
  estimate: number;
  means: number[];
  squares: number[];
  cubes: number[];
}

export function momentsOf({ weights, groups, groupOf }: Design, values: readonly PointValue[]): Moments {
  const [means, squares, cubes, listed] = [0, 0, 0, 0].map((zero) => groups.map(() => zero));
  let estimate = 0;
  for (const { stratum, value, count } of values) {
    const group = groupOf[stratum];
    if (group < 0) continue;
    estimate += weights[stratum] * count * value;
    listed[group] += count;
    // A running mean, so that points that all agree have a variance of exactly zero.
    means[group] += (value - means[group]) * (count / listed[group]);
  }
  const add = (group: number, value: number, count: number): void => {
    const deviation = value - means[group];
    squares[group] += count * deviation * deviation;
    cubes[group] += count * deviation * deviation * deviation;
  };
  for (let group = 0; group < groups.length; group++) {
    means[group] *= listed[group] / groups[group].points;
    add(group, 0, groups[group].points - listed[group]);
  }
  for (const { stratum, value, count } of values)
    if (groupOf[stratum] >= 0) add(groupOf[stratum], value, count);
  return { estimate, means, squares, cubes };
}

/** With a class's indicator this is Σ A_h p_h, of variance Σ A_h² p_h (1 − p_h) / (n_h − 1) (Olofsson et al. 2014). */
export function totalOf(design: Design, values: readonly PointValue[]): Figure {
  const { estimate, squares } = momentsOf(design, values);
  const { groups } = design;
  return {
    estimate,
    variance: sum(
      groups.map(({ finiteFactor, points }, g) =>
        squares[g] === 0 ? 0 : (finiteFactor * squares[g]) / (points - 1),
      ),
    ),
    degreesOfFreedom: sum(groups.map(({ points }) => points - 1)),
  };
}

/** What some points of a stratum add to the numerator and to the denominator of a ratio. */
export interface PointPair {
  stratum: number;
  part: number;
  whole: number;
  count: number;
}

export function residualsOf(pairs: readonly PointPair[], ratio: number): PointValue[] {
  return pairs.map(({ stratum, part, whole, count }) => ({ stratum, value: part - ratio * whole, count }));
}

/** A ratio of two totals, with the variance of its residuals (Stehman 2014). */
export function ratioOf(design: Design, pairs: readonly PointPair[]): Figure {
  const [part, whole] = (["part", "whole"] as const).map((key) =>
    sum(pairs.map((pair) => design.weights[pair.stratum] * pair.count * pair[key])),
  );
  const estimate = part / whole;
  const { variance, degreesOfFreedom } = totalOf(design, residualsOf(pairs, estimate));
  return {
    estimate,
    variance: whole > 0 && degreesOfFreedom > 0 ? variance / whole ** 2 : Number.NaN,
    degreesOfFreedom,
  };
}
