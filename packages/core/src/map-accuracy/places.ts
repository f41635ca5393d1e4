/** The places that get figures: counties, and districts that are made of them. */
import { sum } from "../statistics/index.ts";
import type { Cell, PointSample } from "./sample.ts";
import type { Design } from "./totals.ts";

export interface County {
  cells: readonly Cell[];
  /** Its area in each stratum, A_kh, where the strata were counted. */
  land?: readonly number[];
  /** Its mapped area of each class, where the map was counted. */
  mapped?: readonly number[];
  /** All its ground, with a class or without, where that is known and `land` is not. */
  ground?: number;
}

export interface CountySample {
  design: Design;
  /** Every point, and the strata's whole areas. The counties may hold only some of either. */
  sample: Pick<PointSample, "areas" | "cells">;
  /** The whole region's mapped area of each class, where it is known. */
  mapped?: readonly number[];
  counties: readonly County[];
  /** The counties of each district, by their positions. */
  districts?: readonly (readonly number[])[];
  /** The classes to estimate, which must include all that the points found. */
  classes: readonly number[];
  confidence: number;
}

/** The counties of each place: first each county alone, and then the districts. */
export function countiesOfPlaces({
  counties,
  districts = [],
}: Pick<CountySample, "counties" | "districts">): (readonly number[])[] {
  return [...counties.map((_, county) => [county]), ...districts];
}

/** Some counties as one. */
export function joinCounties(counties: readonly County[], members: readonly number[]): County {
  const own = members.map((county) => counties[county]);
  const added = (key: "land" | "mapped"): number[] | undefined =>
    own[0][key]?.map((_, i) => sum(own.map((county) => county[key]?.[i] ?? 0)));
  return {
    cells: own.flatMap(({ cells }) => cells),
    land: added("land"),
    mapped: added("mapped"),
    ground: own[0].ground === undefined ? undefined : sum(own.map(({ ground = 0 }) => ground)),
  };
}

/** The most that a class can cover: the land in the strata that have points, or else all the ground. */
export function landOf({ groupOf }: Design, { land, ground }: County): number | undefined {
  return land ? sum(land.filter((_, stratum) => groupOf[stratum] >= 0)) : ground;
}

/** What the parts leave of each whole. Less than a billionth is rounding. */
function leftOf(wholes: readonly number[], parts: readonly number[] = []): number[] {
  return wholes.map((whole, i) => {
    const left = whole - (parts[i] ?? 0);
    return left > 1e-9 * whole ? left : 0;
  });
}

/** The counties, and after them as one more any points and land that lie in none. */
export function withRest({
  sample,
  mapped,
  counties,
}: Pick<CountySample, "sample" | "mapped" | "counties">): readonly County[] {
  const all = joinCounties(counties, [...counties.keys()]);
  const keyOf = ({ stratum, labels }: Cell): string =>
    `${stratum} ${labels.map(({ reference, share }) => [reference, share])}`;
  const left = new Map<string, Cell>();
  for (const [cells, sign] of [
    [sample.cells, 1],
    [all.cells, -1],
  ] as const)
    for (const cell of cells) {
      const key = keyOf(cell);
      left.set(key, { ...cell, count: (left.get(key)?.count ?? 0) + sign * cell.count });
    }
  const cells = [...left.values()].filter(({ count }) => count > 0);
  const land = leftOf(sample.areas, all.land);
  if (cells.length === 0 && sum(land) === 0) return counties;
  return [...counties, { cells, land, mapped: mapped && all.mapped && leftOf(mapped, all.mapped) }];
}
