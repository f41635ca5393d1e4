import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { hitCovariance, logMissChance, networkSums } from "./index.ts";
import { exactProbabilities } from "./testing/exact.ts";
import { doubleLoopVariance } from "./testing/sums.ts";

test.each([
  [30, 5, 1, 4],
  [10, 4, 3, 4],
  [10, 4, 7, 2],
  [1e6, 2, 300, 5000],
  [1e9, 1000, 3, 5],
  [1e9, 2, 1, 1],
  [1e9, 500, 2e6, 1e6],
])(
  "N = %i, n = %i, sizes %i and %i match whole-number binomials",
  (populationSize, initialSize, first, second) => {
    const design = { populationSize, initialSize };
    const exact = exactProbabilities(populationSize, initialSize, first, second);
    expectClose(-Math.expm1(logMissChance(design, first)), exact.single, 1e-13);
    expectClose(hitCovariance(design, first, second), exact.covariance, 1e-13);
  },
);

test.each([
  [400, 30],
  [100, 75],
  [1e9, 1000],
])("sums grouped by size match whole-number weights, pair by pair (N = %i, n = %i)", (populationSize, n) => {
  const sizes = [2, 5, 2, 30, 5, 3];
  const totals = [14, -3, 20, 410, 77, 0];
  const expected = { sample: 0, population: 0 };
  const singles = sizes.map((size) => exactProbabilities(populationSize, n, size, 1).single);
  sizes.forEach((size, k) => {
    sizes.forEach((other, h) => {
      const own = { joint: singles[k], covariance: singles[k] * (1 - singles[k]) };
      const { joint, covariance } = k === h ? own : exactProbabilities(populationSize, n, size, other);
      const term = (totals[k] * totals[h] * covariance) / (singles[k] * singles[h]);
      expected.population += term;
      expected.sample += term / joint;
    });
  });
  const design = { populationSize, initialSize: n };
  for (const over in expected)
    expectClose(networkSums(design, sizes, totals, over).pairs, expected[over], 1e-12);
  expectClose(doubleLoopVariance(design, sizes, totals), expected.sample, 1e-12);
  expect(networkSums(design, [1, 1], [5, 9], "sample")).toEqual({
    expanded: 0,
    pairs: 0,
    diagonal: 0,
    cross: 0,
  });
});
