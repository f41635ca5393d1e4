import { expect, test } from "vitest";
import { Random } from "../statistics/index.ts";
import { bestAllocationFor, cheapestAllocation } from "./index.ts";

function problemOf(random, strata, items, largest) {
  const sizes = Array.from({ length: strata }, () => 1 + random.below(largest));
  const costs = sizes.map(() => 1 + random.below(40) / 4);
  const spreads = Array.from({ length: items }, () =>
    Float64Array.from(sizes, () => (random.below(8) ? Math.exp(1.5 * random.normal()) / strata : 0)),
  );
  return { sizes, costs, spreads };
}

const score = ({ sizes, costs, spreads }, counts) => ({
  cost: counts.reduce((total, n, h) => total + n * costs[h], 0),
  worst: Math.max(
    ...spreads.map((own) => counts.reduce((total, n, h) => total + (own[h] * (sizes[h] - n)) / n, 0)),
  ),
});

const everyAllocation = ({ sizes }) =>
  sizes.reduce(
    (starts, size) =>
      starts.flatMap((start) =>
        Array.from({ length: Math.max(1, size - 1) }, (_, i) => [...start, size - i]),
      ),
    [[]],
  );

test("both answers equal a list of every allocation, in 300 small problems", () => {
  const random = new Random(1);
  for (let i = 0; i < 300; i++) {
    const problem = problemOf(random, 2 + (i % 3), 1 + (i % 4), 14);
    const all = everyAllocation(problem).map((counts) => score(problem, counts));
    const least = (key, allows) =>
      all.filter(allows).reduce((best, own) => Math.min(best, own[key]), Infinity);
    const cheapest = score(problem, cheapestAllocation(problem));
    expect(cheapest.worst).toBeLessThanOrEqual(1);
    expect(cheapest.cost).toBe(least("cost", ({ worst }) => worst <= 1));
    const budget = all[random.below(all.length)].cost;
    const best = score(problem, bestAllocationFor(problem, budget));
    expect(best.cost).toBeLessThanOrEqual(budget);
    expect(best.worst).toBeCloseTo(
      least("worst", ({ cost }) => cost <= budget),
      8,
    );
  }
});

test("with 100 strata and 20 items, the cheapest plan's cost as a budget just meets the targets", () => {
  const problem = problemOf(new Random(2), 100, 20, 500);
  problem.spreads = problem.spreads.map((own) => own.map((spread) => spread / 30));
  const { cost, worst } = score(problem, cheapestAllocation(problem));
  expect(worst).toBeLessThanOrEqual(1);
  expect(score(problem, bestAllocationFor(problem, cost)).worst).toBeCloseTo(1, 2);
});
