/** Planning for the margin of one class's area: the half-width of the interval that `areaLimits` will give. */
import { sum } from "../statistics/index.ts";

/** What is expected of one class. Every list has an item for each stratum. */
export interface MarginProblem {
  areas: readonly number[];
  /** The class's share of each stratum, p. */
  shares: readonly number[];
  /** The normal quantile of the interval. */
  z: number;
}

/** The fewest points in a stratum of a first round. */
export const leastPoints = 10;
/** No plan is sought beyond so many points. */
const mostPlanned = 1e5;

/** z √(Σ A² p (1 − p)/n + (max A/n)²). The second term is the one further point that the interval allows for. */
export function expectedMargin({ areas, shares, z }: MarginProblem, points: readonly number[]): number {
  const variance = sum(areas.map((area, h) => (area * area * shares[h] * (1 - shares[h])) / points[h]));
  const heaviest = areas.reduce((most, area, h) => Math.max(most, area / points[h]), 0);
  return z * Math.sqrt(variance + heaviest ** 2);
}

export function expectedArea({ areas, shares }: MarginProblem): number {
  return sum(areas.map((area, h) => area * shares[h]));
}

/** The expected margin as a share of the expected area. */
export function relativeMargin(problem: MarginProblem, points: readonly number[]): number {
  return expectedMargin(problem, points) / expectedArea(problem);
}

/** max(least, c × weight), with c such that they add up to `total`. */
export function shareOut(weights: readonly number[], total: number, least: readonly number[]): number[] {
  for (let isFree = weights.map(() => true); ; ) {
    const left = total - sum(least.filter((_, h) => !isFree[h]));
    const factor = left / (sum(weights.filter((_, h) => isFree[h])) || 1);
    const stillFree = isFree.map((was, h) => was && factor * weights[h] >= least[h]);
    if (stillFree.every((is, h) => is === isFree[h]))
      return weights.map((weight, h) => (isFree[h] ? factor * weight : least[h]));
    isFree = stillFree;
  }
}

/** Fifteen floors for a stratum's standard deviation, from 0.005 to 0.5. */
const floors = Array.from({ length: 15 }, (_, i) => 0.005 * 100 ** (i / 14));

/**
 * Neyman's allocation, with the floor under each stratum's standard deviation that gives the least margin. Without
 * one, a large stratum in which the class is rare gets so few points that it alone sets the upper limit. Not rounded.
 */
export function allocateForMargin(problem: MarginProblem, total: number, least: readonly number[]): number[] {
  const { areas, shares } = problem;
  const plans = floors.map((floor) =>
    shareOut(
      areas.map((area, h) => area * Math.max(floor, Math.sqrt(shares[h] * (1 - shares[h])))),
      total,
      least,
    ),
  );
  const margins = plans.map((points) => expectedMargin(problem, points));
  return plans[margins.indexOf(Math.min(...margins))];
}

/** The least value between two that is enough, by bisection of its logarithm. It is `high` if none is. */
export function smallestEnough(
  isEnough: (value: number) => boolean,
  low: number,
  high: number,
  steps = 16,
): number {
  let [below, above] = [low, high];
  for (let step = 0; step < steps; step++) {
    const middle = Math.sqrt(below * above);
    if (isEnough(middle)) above = middle;
    else below = middle;
  }
  return above;
}

/** The fewest points, up to 100,000, for a margin of `target` in the areas' unit. */
export function planForMargin(problem: MarginProblem, target: number, least: readonly number[]): number[] {
  const at = (total: number): number[] => allocateForMargin(problem, total, least);
  return at(smallestEnough((total) => expectedMargin(problem, at(total)) <= target, sum(least), mostPlanned));
}

/** Plans each class alone, takes each stratum's largest number, and scales those down until a target binds. */
export function planForMargins(
  problems: readonly MarginProblem[],
  targets: readonly number[],
  least: readonly number[],
): number[] {
  const plans = problems.map((problem, j) => planForMargin(problem, targets[j], least));
  if (plans.length === 1) return plans[0];
  const at = (scale: number): number[] =>
    least.map((fewest, h) => Math.max(fewest, scale * Math.max(...plans.map((plan) => plan[h]))));
  return at(
    smallestEnough(
      (scale) => problems.every((problem, j) => expectedMargin(problem, at(scale)) <= targets[j]),
      0.1,
      1,
    ),
  );
}

/** A share after `hits` of `points` found the class. The guess counts as the points that would show one rare outcome. */
export function updatedShare(guess: number, hits: number, points: number): number {
  const prior = 1 / Math.min(guess, 1 - guess);
  return (hits + prior * guess) / (points + prior);
}

/**
 * The points of a sample after one more round, where its margin is `excess` times the target. The total grows by the
 * square of that, kept between 1.15 and 2, and every stratum by at least half as much. Strata that stopped growing
 * because their first points happened to agree would bias the estimate.
 */
export function steeredPoints(problem: MarginProblem, points: readonly number[], excess: number): number[] {
  const growth = Math.min(2, Math.max(1.15, excess ** 2));
  const least = points.map((n) => (n === 0 ? leastPoints : (n * (1 + growth)) / 2));
  return allocateForMargin(problem, Math.max(growth * sum(points), sum(least)), least);
}
