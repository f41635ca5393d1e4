/** Branch and bound, which proves a small problem's allocation the cheapest, or finds the one that is. */
import { sum } from "../statistics/index.ts";
import { type AllocationProblem, chromy, leastSample } from "./problem.ts";

/** Larger problems have so many allocations near the best that moving units finds one. */
const mostStrata = 20;
const mostBranches = 100_000;

/**
 * The cheapest whole allocation found that costs under `ceiling`, with no variance over `allowed` times its target.
 * Any such costs at least Σ_h (cost_h n_h + need_h / n_h) − Σ_j λ_j, which leaves each stratum few sizes to try.
 */
export function cheapestUnder(
  problem: AllocationProblem,
  allowed: number,
  ceiling: number,
): number[] | undefined {
  const { sizes, costs, spreads } = problem;
  if (sizes.length > mostStrata) return undefined;
  const { counts: fractional, multipliers, needs } = chromy(problem, allowed);
  const priceOf = (h: number, n: number): number =>
    n < leastSample(sizes[h]) || n > sizes[h] ? Infinity : costs[h] * n + needs[h] / n;
  const lowest = Array.from(fractional, (n, h) =>
    Math.min(priceOf(h, Math.floor(n)), priceOf(h, Math.ceil(n))),
  );
  const counts = sizes.map(() => 0);
  let best: number[] | undefined;
  let [limit, branches] = [ceiling, 0];

  const visit = (h: number, bound: number, cost: number, ratios: number[]): void => {
    if (cost >= limit || ratios.some((ratio) => ratio > allowed)) return;
    if (h === sizes.length) {
      [best, limit] = [counts.slice(), cost * (1 - 1e-12)];
      return;
    }
    let [below, above] = [Math.floor(fractional[h]), Math.floor(fractional[h]) + 1];
    while (branches++ < mostBranches) {
      const n = priceOf(h, below) <= priceOf(h, above) ? below-- : above++;
      const raised = bound + priceOf(h, n) - lowest[h];
      if (!(raised < limit)) return;
      counts[h] = n;
      const more = ratios.map((ratio, j) => ratio + spreads[j][h] * (sizes[h] / n - 1));
      visit(h + 1, raised, cost + costs[h] * n, more);
    }
  };
  visit(
    0,
    sum(lowest) - sum(multipliers),
    0,
    spreads.map(() => 0),
  );
  return best;
}
