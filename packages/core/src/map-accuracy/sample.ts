import { mean, sum } from "../statistics/index.ts";

/** A class that a point was found to be, and the share of the point that it takes: all, unless labels disagree. */
export interface Label {
  reference: number;
  share: number;
  /** The least and the most that the share could be, were the disagreements settled. */
  least?: number;
  most?: number;
}

export const noClass = -1;

/** Points that are alike. Strata and classes are known by their places. */
export interface Cell {
  stratum: number;
  /** `noClass` where no map is judged. */
  mapped: number;
  /** Where the map gives each class a share of the pixel. `mapped` is then the class with the most. */
  mappedShares?: readonly number[];
  labels: readonly Label[];
  /** With several dates: the labels at each. `labels` are then the last date's. */
  dated?: readonly (readonly Label[])[];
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
  const textOf = (labels: readonly Label[]): string =>
    String(labels.map(({ reference, share, least, most }) => [reference, share, least, most]));
  for (const { count = 1, ...alike } of found) {
    const { stratum, mapped, mappedShares, labels, dated = [labels] } = alike;
    if (count === 0) continue;
    const key = `${stratum} ${mappedShares ?? mapped} ${dated.map(textOf).join(" ")}`;
    const cell = cells.get(key) ?? { ...alike, count: 0 };
    cell.count += count;
    cells.set(key, cell);
    points[stratum] += count;
  }
  return { ...design, points, cells: [...cells.values()] };
}

/** What each of a stratum's points counts for: its weight over their mean, which is 1 unless some pixels were certain. */
export function relativeWeights(weights: readonly number[]): number[] {
  const usual = weights.every((weight) => weight === weights[0]) ? weights[0] : mean(weights);
  return weights.map((weight) => weight / usual);
}

/** The share of a point that is truly of class k. */
export function shareOf({ labels }: Pick<Cell, "labels">, k: number): number {
  for (const { reference, share } of labels) if (reference === k) return share;
  return 0;
}

/** The share of a point that the map gives class k. */
export function mappedShareOf({ mapped, mappedShares }: Cell, k: number): number {
  return mappedShares ? mappedShares[k] : Number(mapped === k);
}

/** The share of a point that both the map and the labels give class k: all that can overlap, where both give shares. */
export function agreedShareOf(cell: Cell, k: number): number {
  return Math.min(mappedShareOf(cell, k), shareOf(cell, k));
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
  for (const { stratum, mapped, mappedShares } of cells) {
    if (classes[stratum] >= 0 && classes[stratum] !== mapped) return undefined;
    if (mappedShares && mappedShares[mapped] < 1) return undefined;
    classes[stratum] = mapped;
  }
  return classes;
}
