import { expect, test } from "vitest";
import { assessMap, designOf, pointSample, pointsToHalveMargin } from "./index.ts";
import { coverageOf, populations } from "./testing/coverage.ts";

/** From each stratum's area, points, and points of class 0. The first stratum is mapped as class 0. */
function assess(strata) {
  const cells = strata.flatMap(([, points, found], stratum) =>
    [found, points - found].map((count, reference) => ({
      stratum,
      mapped: Math.min(stratum, 1),
      labels: [{ reference, share: 1 }],
      count,
    })),
  );
  const sample = pointSample(
    { areas: strata.map(([area]) => area), classCount: 2, strataAreClasses: false },
    cells,
  );
  const design = designOf(
    sample,
    strata.map((_, stratum) => [stratum]),
  );
  return { ...assessMap(sample, design, 0.95), needed: pointsToHalveMargin(sample, design, 0, 0.95) };
}

// From R: the roots of 1 - pbinom(x, n, p) + dbinom(x, n, p) / 2 = 0.025 and 0.975.
test.each([
  [0, 50, 0, 0.05815508],
  [1, 100, 0.0005001975, 0.04831985],
  [5, 20, 0.09786008, 0.4702238],
  [66, 75, 0.7912331, 0.9398616],
])("in one stratum, %i of %i gives the mid-p binomial interval", (found, points, lower, upper) => {
  const { areas, usersAccuracy } = assess([[1, points, found]]);
  for (const { limits } of [areas[0], usersAccuracy[0]]) {
    expect(Math.abs(limits.lower - lower)).toBeLessThan(0.02 * (upper - lower));
    expect(Math.abs(limits.upper - upper)).toBeLessThan(0.02 * (upper - lower));
  }
});

test.each(["a class of 0.6%", "a class of 0.1%", "60 points"])(
  "intervals hold for %s, where the textbook's fail",
  (name) => {
    const figures = coverageOf(populations[name], 250, 1);
    for (const { robust } of Object.values(figures)) expect(robust).toBeGreaterThanOrEqual(0.93);
    expect(figures.area.textbook).toBeLessThan(0.8);
    expect(figures.producers.textbook).toBeLessThan(0.8);
  },
);

test("a common class's intervals are hardly wider than the textbook's", () => {
  for (const { width } of Object.values(coverageOf(populations["a common class"], 50, 1)))
    expect(width).toBeLessThan(1.05);
});

test("the further points that are advised halve the distance to the upper limit", () => {
  const strata = [
    [10, 100, 80],
    [600, 150, 0],
    [370, 100, 0],
  ];
  const marginOf = ({ areas: [{ estimate, limits }] }) => limits.upper - estimate;
  const before = assess(strata);
  for (const { stratum, more } of before.needed) strata[stratum][1] += more;
  expect(marginOf(assess(strata)) / marginOf(before)).toBeCloseTo(0.5, 2);
  expect(
    assess([
      [10, 100, 80],
      [600, 150, 3],
    ]).needed,
  ).toEqual([]);
});
