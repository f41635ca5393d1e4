/** Sharing a sample among strata for several items at once (Bethel 1989; Chromy 1987). */
import { sum } from "../statistics/index.ts";

export interface AllocationProblem {
  /** N_h, and the cost of one unit of each stratum. */
  sizes: readonly number[];
  costs: readonly number[];
  /** For each item and stratum, N_h S²_h over the item's target variance. */
  spreads: readonly Float64Array[];
}

/** A variance needs two units. */
export function leastSample(size: number): number {
  return Math.min(2, size);
}

export function costOf({ costs }: Pick<AllocationProblem, "costs">, counts: ArrayLike<number>): number {
  return sum(costs.map((cost, h) => cost * counts[h]));
}

/** Each item's variance over its target. */
export function varianceRatios({ sizes, spreads }: AllocationProblem, counts: ArrayLike<number>): number[] {
  return spreads.map((own) =>
    own.reduce((total, spread, h) => total + spread * (sizes[h] / counts[h] - 1), 0),
  );
}

export function worstRatio(problem: AllocationProblem, counts: ArrayLike<number>): number {
  return Math.max(...varianceRatios(problem, counts));
}

export interface FractionalAllocation {
  counts: Float64Array;
  /** λ_j, and for each stratum Σ_j λ_j a_hj. */
  multipliers: Float64Array;
  needs: Float64Array;
}

/**
 * Chromy's iteration for the cheapest fractional allocation at which no variance is over `allowed` times its target.
 * Item j's holds if its load, Σ_h a_hj / n_h, is at most 1. Each step takes n_h = √(Σ_j λ_j a_hj / cost_h), within its
 * bounds, and multiplies λ_j by the square of the load.
 */
export function chromy({ sizes, costs, spreads }: AllocationProblem, allowed: number): FractionalAllocation {
  const demands = spreads.map((own) => {
    const room = allowed + sum(own);
    return own.map((spread, h) => (sizes[h] * spread) / room);
  });
  const multipliers = new Float64Array(spreads.length).fill(costs[0]);
  const [counts, needs] = [new Float64Array(sizes.length), new Float64Array(sizes.length)];
  const loads = new Float64Array(spreads.length);
  for (let step = 1; ; step++) {
    needs.fill(0);
    for (let j = 0; j < demands.length; j++)
      for (let h = 0; h < needs.length; h++) needs[h] += multipliers[j] * demands[j][h];
    let [cost, gap, largest] = [0, 0, 0];
    for (let h = 0; h < needs.length; h++) {
      counts[h] = Math.min(sizes[h], Math.max(2, Math.sqrt(needs[h] / costs[h])));
      cost += costs[h] * counts[h];
    }
    for (let j = 0; j < demands.length; j++) {
      let load = 0;
      for (let h = 0; h < needs.length; h++) load += demands[j][h] / counts[h];
      loads[j] = load;
      gap += multipliers[j] * Math.abs(1 - load);
      largest = Math.max(largest, load);
    }
    if ((largest < 1 + 1e-6 && gap < 1e-6 * cost) || step === 3000) return { counts, multipliers, needs };
    for (let j = 0; j < demands.length; j++)
      multipliers[j] = Math.max(multipliers[j] * loads[j] ** 2, 1e-12 * costs[0]);
  }
}
