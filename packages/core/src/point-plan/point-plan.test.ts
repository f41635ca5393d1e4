import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { shared, testNeeding } from "../../../../test/support/needs.ts";
import { Random, sum } from "../statistics/index.ts";
import { allocatePoints, expectedErrors, plannedSize, selectPixels } from "./index.ts";

const olofsson = [
  [0.02, 0.7],
  [0.015, 0.6],
  [0.32, 0.9],
  [0.645, 0.95],
].map(([area, accuracy]) => ({ area, accuracy, pixels: area * 1e7 }));

test("Olofsson's design needs 641 points, which each allocation shares out", () => {
  expect(plannedSize(olofsson, 0.01)).toBe(641);
  // The quotas are 12.82, 9.62, 205.12 and 413.45.
  expect(allocatePoints(641, olofsson, "proportional", 2)).toEqual([13, 10, 205, 413]);
  expect(allocatePoints(640, olofsson, "equal", 2)).toEqual([160, 160, 160, 160]);
  // The rare classes get the minimum, and the other 491 are shared as 0.32 to 0.645.
  expect(allocatePoints(641, olofsson, "proportional", 75)).toEqual([75, 75, 163, 328]);
  expectClose(
    expectedErrors(olofsson, allocatePoints(641, olofsson, "neyman", 2)).overallAccuracy,
    0.01,
    2e-3,
  );
});

testNeeding("../shared")("the Chile design needs 1,861 points", () => {
  const lines = readFileSync(shared("data/points/chile_design.csv"), "utf8").trim().split("\n").slice(1);
  const strata = lines
    .map((line) => line.split(",").map(Number))
    .map(([, area, accuracy]) => ({ area, accuracy }));
  expect(plannedSize(strata, 0.01)).toBe(1861);
});

test("an allocation adds up, keeps the minimum and fits each class", () => {
  const stratum = fc.record({
    pixels: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constant(3e9)),
    size: fc.constantFrom(1e-4, 0.09, 900),
    accuracy: fc.constantFrom(0.5, 0.8, 0.999),
  });
  const allocation = fc.constantFrom("proportional", "equal", "neyman");
  fc.assert(
    fc.property(
      fc.array(stratum, { minLength: 1, maxLength: 8 }),
      allocation,
      fc.integer({ min: 1, max: 30 }),
      fc.nat(300),
      (given, rule, minimum, more) => {
        const strata = given.map((own) => ({ ...own, area: own.pixels * own.size }));
        const least = strata.map(({ pixels }) => Math.min(minimum, pixels));
        const total = Math.min(sum(least) + more, sum(strata.map(({ pixels }) => pixels)));
        const counts = allocatePoints(total, strata, rule, minimum);
        expect(sum(counts)).toBe(total);
        expect(counts.every((n, h) => n >= least[h] && n <= strata[h].pixels)).toBe(true);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test("the expected errors are the spread of simulated samples", () => {
  // Of the 100 pixels mapped as the first class, 20 are of the second; of the other 400, 40 are of the first.
  const strata = [
    { pixels: 100, area: 100, accuracy: 0.8 },
    { pixels: 400, area: 400, accuracy: 0.9 },
  ];
  const random = new Random(1);
  const right = (pixels, n, correct) =>
    random.sample(pixels, n).filter((pixel) => pixel < correct).length / n;
  const draws = Array.from({ length: 6000 }, () => [right(100, 40, 80), right(400, 30, 360)]);
  const spread = (figure, truth) =>
    Math.sqrt(sum(draws.map((draw) => (figure(draw) - truth) ** 2)) / draws.length);
  const errors = expectedErrors(strata, [40, 30]);
  expectClose(
    errors.usersAccuracy[0],
    spread(([first]) => first, 0.8),
    0.03,
  );
  expectClose(
    errors.overallAccuracy,
    spread(([first, second]) => 0.2 * first + 0.8 * second, 0.88),
    0.03,
  );
  expectClose(
    errors.area[0],
    spread(([first, second]) => 100 * first + 400 * (1 - second), 120),
    0.03,
  );
});

test("in a listed stratum, chances over every start are exact, and a pixel too large for that is certain", () => {
  const areas = [1, 2, 20, 3, 4];
  const chances = areas.map(() => 0);
  for (let step = 0; step < 1000; step++) {
    const selected = selectPixels(areas, 3, { pixels: 5, area: 30 }, (step + 0.5) / 1000);
    expect(selected.map(({ weight }) => weight)).toEqual([20, 5, 5]);
    for (const { index } of selected) chances[index]++;
  }
  expect(chances).toEqual([200, 400, 1000, 600, 800]);
});
