/** The sample that a known frame needs, for the combined regression estimator of each of several items. */
import { sum } from "../statistics/index.ts";
import { momentsOf, type Observations, type StratumMoments } from "../stratified/index.ts";
import { type AllocationProblem, chromy, costOf, varianceRatios } from "./problem.ts";
import { bestAllocationFor, cheapestAllocation } from "./whole.ts";

export interface PlanRequest {
  members: readonly Int32Array[];
  costs: readonly number[];
  /** Each has a total above zero. */
  items: readonly (Observations & { targetCv: number })[];
  budget?: number;
}

export interface Plan {
  counts: number[];
  cost: number;
  items: {
    cv: number;
    /** Whether a looser target for this item alone would change the plan, beyond its rounding. */
    binds: boolean;
    /** The strata that are not taken whole, and in which y − b x does not vary. */
    evenStrata: number[];
  }[];
}

/** Each stratum's variance of y − b x, with the slope b that is best at these sample sizes. */
function residualVariances(strata: StratumMoments[], sizes: number[], counts: readonly number[]): number[] {
  const weighted = (part: "covariance" | "varianceX"): number =>
    sum(strata.map((own, h) => sizes[h] * (sizes[h] / counts[h] - 1) * own[part]));
  const slope = weighted("covariance") / weighted("varianceX") || 0;
  return strata.map(({ varianceY, varianceX, covariance }) => {
    const left = varianceY - 2 * slope * covariance + slope * slope * varianceX;
    return left > 1e-12 * varianceY ? left : 0;
  });
}

/** The best slopes depend a little on the allocation, so each is found from the other in turn. */
export function planAllocation({ members, costs, items, budget }: PlanRequest): Plan {
  const sizes = members.map(({ length }) => length);
  const totals = items.map(({ y }) => sum(y));
  const moments = items.map((item) => members.map((units) => momentsOf(item, units)));
  const problemAt = (counts: readonly number[]): AllocationProblem => ({
    sizes,
    costs,
    spreads: moments.map((strata, j) =>
      Float64Array.from(
        residualVariances(strata, sizes, counts),
        (variance, h) => (sizes[h] * variance) / (items[j].targetCv * totals[j]) ** 2,
      ),
    ),
  });
  const solve = (problem: AllocationProblem): number[] =>
    budget === undefined ? cheapestAllocation(problem) : bestAllocationFor(problem, budget);

  let counts = solve(problemAt(sizes.map((size) => size / 2)));
  const hasSlopes = moments.some((strata) => strata.some(({ varianceX }) => varianceX > 0));
  for (let round = 0; hasSlopes && round < 2; round++) counts = solve(problemAt(counts));

  const problem = problemAt(counts);
  const ratios = varianceRatios(problem, counts);
  const allowed = budget === undefined ? 1 : Math.max(...ratios);
  const fractional = allowed > 0 ? varianceRatios(problem, chromy(problem, allowed).counts) : [];
  return {
    counts,
    cost: costOf(problem, counts),
    items: items.map(({ targetCv }, j) => ({
      cv: targetCv * Math.sqrt(ratios[j]),
      binds: fractional[j] > 0.998 * allowed,
      evenStrata: [...sizes.keys()].filter((h) => problem.spreads[j][h] === 0 && counts[h] < sizes[h]),
    })),
  };
}
