import { sum } from "../statistics/index.ts";

/** A class that a point was found to be, and the share of the point that it takes: all, unless labels disagree. */
export interface Label {
  reference: number;
  share: number;
  /** The least and the most that the share could be, were the disagreements settled. */
  least?: number;
  most?: number;
}

/** Points that are alike. Strata and classes are known by their places. */
export interface Cell {
  stratum: number;
  mapped: number;
  labels: readonly Label[];
  count: number;
}

/** Reference points drawn at random within strata. */
export interface PointSample {
  /** The area of each stratum, A_h, and its points, n_h. */
  areas: readonly number[];
  points: readonly number[];
  /** The pixels of each stratum, where the variance is to have a finite-population factor. */
  pixels?: readonly number[];
  cells: readonly Cell[];
  classCount: number;
  /** Whether stratum k is map class k. */
  strataAreClasses: boolean;
}

/** Gathers points, or cells, that are alike. */
export function pointSample(
  design: Omit<PointSample, "points" | "cells">,
  found: Iterable<Omit<Cell, "count"> & { count?: number }>,
): PointSample {
  const cells = new Map<string, Cell>();
  const points = design.areas.map(() => 0);
  for (const { stratum, mapped, labels, count = 1 } of found) {
    if (count === 0) continue;
    const key = `${stratum} ${mapped} ${labels.map(({ reference, share, least, most }) => [reference, share, least, most])}`;
    const cell = cells.get(key) ?? { stratum, mapped, labels, count: 0 };
    cell.count += count;
    cells.set(key, cell);
    points[stratum] += count;
  }
  return { ...design, points, cells: [...cells.values()] };
}

/** The share of a point that is truly of class k. */
export function shareOf({ labels }: Pick<Cell, "labels">, k: number): number {
  for (const { reference, share } of labels) if (reference === k) return share;
  return 0;
}

/** The area of the strata that have points: all that the sample can speak for. */
export function sampledArea({ areas, points }: PointSample): number {
  return sum(areas.filter((_, stratum) => points[stratum] > 0));
}

/** The points that have a weight. */
export function weightedPoints({ areas, points }: PointSample): number {
  return sum(points.filter((_, stratum) => areas[stratum] > 0));
}

/** The map class of each stratum, if every stratum's points have one, as with a buffer or classes by district. */
export function nestedClasses({ areas, cells, strataAreClasses }: PointSample): number[] | undefined {
  if (strataAreClasses) return [...areas.keys()];
  const classes = areas.map(() => -1);
  for (const { stratum, mapped } of cells) {
    if (classes[stratum] >= 0 && classes[stratum] !== mapped) return undefined;
    classes[stratum] = mapped;
  }
  return classes;
}
