import { allocate } from "../sampling/index.ts";
import { sum } from "../statistics/index.ts";

/** A class of a map, as a stratum. */
export interface PointStratum {
  pixels: number;
  /** On the ground, in any unit. */
  area: number;
  /** The user's accuracy that is expected: the share of the stratum that truly is its class. */
  accuracy: number;
}

export type Allocation = "proportional" | "equal" | "neyman";

/** The standard deviation of whether a point is rightly mapped. */
function deviationOf(accuracy: number): number {
  return Math.sqrt(accuracy * (1 - accuracy));
}

/**
 * The points that give overall accuracy a standard error of `target` under Neyman's allocation, to the nearest
 * one: (Σ W √(U (1 − U)) / target)², for a map of very many pixels (Olofsson and others 2014).
 */
export function plannedSize(strata: readonly Omit<PointStratum, "pixels">[], target: number): number {
  const spread = sum(strata.map(({ area, accuracy }) => area * deviationOf(accuracy)));
  return Math.round((spread / sum(strata.map(({ area }) => area)) / target) ** 2);
}

function shareOf({ area, accuracy }: PointStratum, allocation: Allocation): number {
  if (allocation === "equal") return 1;
  return allocation === "neyman" ? area * deviationOf(accuracy) : area;
}

/**
 * Shares out `total` points. A stratum gets at least its `minimum`, unless it has fewer pixels, and never more than it
 * has; the others make up the difference. The total must lie within what those bounds allow.
 */
export function allocatePoints(
  total: number,
  strata: readonly PointStratum[],
  allocation: Allocation,
  minimum: number | readonly number[],
): number[] {
  const counts = strata.map(({ pixels }, h) =>
    Math.min(typeof minimum === "number" ? minimum : minimum[h], pixels),
  );
  for (let free = [...strata.keys()], left = total; free.length; ) {
    const shared = allocate(
      left,
      free.map((h) => strata[h].pixels),
      free.map((h) => shareOf(strata[h], allocation) / strata[h].pixels),
    );
    const enough = free.filter((h, i) => shared[i] >= counts[h]);
    if (enough.length === free.length) {
      for (const [i, h] of free.entries()) counts[h] = shared[i];
      break;
    }
    left -= sum(free.map((h, i) => (shared[i] < counts[h] ? counts[h] : 0)));
    free = enough;
  }
  return counts;
}
