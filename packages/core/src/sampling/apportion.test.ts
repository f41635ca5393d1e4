import fc from "fast-check";
import { expect, test } from "vitest";
import { apportion } from "./apportion.ts";

test("places are proportional where they can be, and never fewer than one or more than the most", () => {
  expect(apportion(12, [10, 20, 30], [99, 99, 99])).toEqual([2, 4, 6]);
  expect(apportion(12, [1, 20, 300], [99, 99, 7])).toEqual([1, 4, 7]);
  expect(apportion(5, [4, 4, 4], [4, 4, 4])).toEqual([2, 2, 1]);
  expect(apportion(1, [4, 4], [4, 4])).toEqual([1, 1]);
  expect(apportion(9, [4, 4], [2, 3])).toEqual([2, 3]);
});

test("no move of one place lowers the sum of weight² / places", () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 7 });
  fc.assert(
    fc.property(sizes, fc.nat(), (weights, pick) => {
      const total = weights.length + (pick % (weights.reduce((a, b) => a + b) - weights.length + 1));
      const places = apportion(total, weights, weights);
      expect(places.reduce((a, b) => a + b)).toBe(total);
      const gains = weights.map((w, i) =>
        places[i] < w ? w ** 2 / places[i] - w ** 2 / (places[i] + 1) : 0,
      );
      const losses = weights.map((w, i) => w ** 2 / (places[i] - 1) - w ** 2 / places[i]);
      expect(Math.max(...gains)).toBeLessThanOrEqual(Math.min(...losses) + 1e-12);
    }),
    { seed: 1, numRuns: 200 },
  );
});
