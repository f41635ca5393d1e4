import fc from "fast-check";
import { expect, test } from "vitest";
import { allocate } from "./allocate.ts";

test("proportional allocation rounds the quotas by largest remainder", () => {
  // The quotas are 21.44, 102.73, 134.70 and 41.13.
  expect(allocate(300, [220, 1054, 1382, 422])).toEqual([21, 103, 135, 41]);
});

test("Neyman allocation takes a stratum whole and shares out the rest", () => {
  // Size times deviation is 10,000, 100 and 300: the first is capped, and 40 are shared 1 to 3.
  expect(allocate(50, [10, 100, 100], [1000, 1, 3])).toEqual([10, 10, 30]);
});

test("strata that do not vary get two, and more only when the others are full", () => {
  expect(allocate(12, [20, 100, 300], [5, 0, 0])).toEqual([8, 2, 2]);
  expect(allocate(60, [20, 100, 300], [5, 0, 0])).toEqual([20, 10, 30]);
});

test("the counts add up, fit their strata, and are at least two where they can be", () => {
  const stratum = fc.tuple(fc.integer({ min: 1, max: 60 }), fc.constantFrom(0, 1e-9, 1, 7, 1e9, Number.NaN));
  fc.assert(
    fc.property(fc.array(stratum, { minLength: 1, maxLength: 8 }), fc.nat(), (strata, pick) => {
      const sizes = strata.map(([size]) => size);
      const units = sizes.reduce((a, b) => a + b);
      const total = sizes.length + (pick % (units - sizes.length + 1));
      const floor = total >= sizes.reduce((sum, size) => sum + Math.min(2, size), 0) ? 2 : 1;
      for (const deviations of [undefined, strata.map(([, deviation]) => deviation)]) {
        const counts = allocate(total, sizes, deviations);
        expect(counts.reduce((a, b) => a + b)).toBe(total);
        expect(counts.every((n, h) => n <= sizes[h] && n >= Math.min(floor, sizes[h]))).toBe(true);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
