/** Allocations in whole units: round the fractional one, move units while that helps, and then search. */
import {
  type AllocationProblem,
  chromy,
  costOf,
  leastSample,
  varianceRatios,
  worstRatio,
} from "./problem.ts";
import { cheapestUnder } from "./search.ts";

/** A change to one stratum, with what it adds to the cost and to each item's variance ratio. */
interface Step {
  stratum: number;
  by: number;
  cost: number;
  ratios: number[];
}

/** No change, and every change of one or two units in this direction. */
function stepsFrom(
  { sizes, costs, spreads }: AllocationProblem,
  counts: number[],
  direction: 1 | -1,
): Step[] {
  const steps = [{ stratum: -1, by: 0, cost: 0, ratios: spreads.map(() => 0) }];
  counts.forEach((n, h) => {
    for (const by of [direction, 2 * direction]) {
      if (n + by < leastSample(sizes[h]) || n + by > sizes[h]) continue;
      const change = sizes[h] / (n + by) - sizes[h] / n;
      steps.push({ stratum: h, by, cost: by * costs[h], ratios: spreads.map((own) => own[h] * change) });
    }
  });
  return steps;
}

/** Adds units to one stratum and takes some from another, for as long as that lowers the `aim` within the limits. */
function improve(
  problem: AllocationProblem,
  counts: number[],
  aim: "cost" | "ratio",
  limit: number,
): number[] {
  for (;;) {
    const [ratios, cost] = [varianceRatios(problem, counts), costOf(problem, counts)];
    let mostCost = aim === "cost" ? cost * (1 - 1e-12) : limit;
    let mostRatio = aim === "ratio" ? Math.max(...ratios) * (1 - 1e-9) - 1e-300 : limit;
    let best: Step[] = [];
    const removals = stepsFrom(problem, counts, -1);
    for (const added of stepsFrom(problem, counts, 1)) {
      for (const removed of removals) {
        const price = cost + added.cost + removed.cost;
        if (added.stratum === removed.stratum || price > mostCost) continue;
        let worst = 0;
        for (let j = 0; j < ratios.length && worst <= mostRatio; j++)
          worst = Math.max(worst, ratios[j] + added.ratios[j] + removed.ratios[j]);
        if (worst > mostRatio) continue;
        best = [added, removed];
        if (aim === "cost") mostCost = price * (1 - 1e-12);
        else mostRatio = worst * (1 - 1e-9) - 1e-300;
      }
    }
    if (best.length === 0) return counts;
    for (const { stratum, by } of best) if (by) counts[stratum] += by;
  }
}

/** The cheapest allocation that meets every target. */
export function cheapestAllocation(problem: AllocationProblem): number[] {
  const fractional = chromy(problem, 1).counts;
  let counts = Array.from(fractional, Math.ceil);
  // Near a census the iteration is slow, and may stop a little short.
  for (let margin = 1e-4; worstRatio(problem, counts) > 1; margin *= 2)
    counts = problem.sizes.map((size, h) => Math.min(size, Math.ceil(fractional[h] * (1 + margin))));
  improve(problem, counts, "cost", 1);
  return cheapestUnder(problem, 1, costOf(problem, counts) * (1 - 1e-12)) ?? counts;
}

/** The allocation whose worst variance, over its target, is least for a budget that buys two units of each stratum. */
export function bestAllocationFor(problem: AllocationProblem, budget: number): number[] {
  const limit = budget * (1 + 1e-12);
  let counts = problem.sizes.map(leastSample);
  let [low, high] = [0, Math.sqrt(worstRatio(problem, counts))];
  for (let step = 0; step < 30 && high - low > 1e-3 * high; step++) {
    const factor = (low + high) / 2;
    const trial = chromy(problem, factor * factor).counts;
    if (costOf(problem, trial) > limit) low = factor;
    else [high, counts] = [factor, Array.from(trial, Math.floor)];
  }
  for (let round = 0; round < 100; round++) {
    const worst = worstRatio(problem, improve(problem, counts, "ratio", limit));
    const better = worst > 0 && cheapestUnder(problem, worst * (1 - 1e-9), limit);
    if (!better) break;
    counts = better;
  }
  return counts;
}
