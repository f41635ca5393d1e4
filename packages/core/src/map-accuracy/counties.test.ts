import { expect, test } from "vitest";
import { Random, sum } from "../statistics/index.ts";
import recorded from "./fixtures/beta-binomial.json" with { type: "json" };
import { betaBinomialAreas, designOf, directAreas, hasGap, joinCounties, pointSample } from "./index.ts";
import { drawFrom, simulateLand, tryOnLand } from "./testing/counties.ts";

test("borrowing strength halves the counties' error, and both estimators' intervals hold", () => {
  const random = new Random(1);
  const { modelled, direct } = tryOnLand(simulateLand(random), random, 30).counties;
  expect(modelled.coverage).toBeGreaterThan(0.92);
  expect(direct.coverage).toBeGreaterThan(0.92);
  expect(modelled.rootMse).toBeLessThan(direct.rootMse / 2);
});

test("a county's classes add up to its land, and a class's counties to the sum of the direct estimates", () => {
  const random = new Random(2);
  const sample = drawFrom(simulateLand(random), random);
  const [modelled, direct] = [betaBinomialAreas, directAreas].map((estimator) =>
    estimator(sample).map((own) => own.map(({ estimate }) => estimate)),
  );
  for (const [k, { land }] of sample.counties.entries())
    expect(modelled[0][k] + modelled[1][k]).toBeCloseTo(sum(land), 8);
  expect(sum(modelled[0])).toBeCloseTo(sum(direct[0]), 6);
});

test("parts without points are a gap only where chance cannot explain them", () => {
  const random = new Random(3);
  const gaps = [10, 60, 500].flatMap((points) =>
    Array.from({ length: 200 }, () => {
      const found = Array(64).fill(0);
      for (let point = 0; point < points; point++) found[random.below(64)]++;
      return hasGap(Array(64).fill(points / 64), found);
    }),
  );
  expect(gaps).not.toContain(true);
  expect(hasGap(Array(64).fill(5), [...Array(54).fill(6), ...Array(10).fill(0)])).toBe(true);
});

test("points and land in no county are one more county, which gets no figure", () => {
  const random = new Random(4);
  const drawn = drawFrom(simulateLand(random), random);
  const whole = { ...drawn, mapped: drawn.sample.areas };
  const part = { ...whole, counties: whole.counties.slice(0, 12) };
  const rest = joinCounties(whole.counties, [...whole.counties.keys()].slice(12));
  for (const estimator of [betaBinomialAreas, directAreas]) {
    const [found] = estimator(part);
    const [listed] = estimator({ ...whole, counties: [...part.counties, rest] });
    expect(found).toHaveLength(12);
    found.forEach(({ estimate, variance }, k) => {
      expect(estimate).toBeCloseTo(listed[k].estimate, 8);
      expect(variance).toBeCloseTo(listed[k].variance, 8);
    });
  }
});

test("no limit exceeds its county's land, although a heavy point takes the direct estimate past it", () => {
  const random = new Random(5);
  const drawn = drawFrom(simulateLand(random), random);
  const speck = { cells: [drawn.counties[0].cells[0]], land: [0.1, 0.1], mapped: [0.1, 0.1] };
  const [first, ...others] = drawn.counties;
  const sample = { ...drawn, counties: [speck, { ...first, cells: first.cells.slice(1) }, ...others] };
  expect(Math.max(...directAreas(sample).map(([{ estimate }]) => estimate))).toBeGreaterThan(0.2);
  for (const estimator of [betaBinomialAreas, directAreas])
    for (const [{ limits }] of estimator(sample)) {
      expect(limits.upper).toBeLessThanOrEqual(0.2);
      expect(limits.lower).toBeLessThan(limits.upper);
    }
});

// Recorded by fixtures/record-beta-binomial.R. Its grid for μ is a hundred times as fine.
test("counties and districts match the model as R computes it", () => {
  const { land, counts, districts, figures } = recorded;
  const counties = land.map((own, k) => ({
    land: own,
    mapped: own,
    cells: counts[k].flatMap((found, stratum) =>
      found.map((count, reference) => ({
        stratum,
        mapped: stratum,
        labels: [{ reference, share: 1 }],
        count,
      })),
    ),
  }));
  const classes = [0, 1, 2];
  const sample = pointSample(
    { areas: classes.map((h) => sum(land.map((own) => own[h]))), classCount: 3, strataAreClasses: true },
    counties.flatMap(({ cells }) => cells),
  );
  const design = designOf(sample, [[0], [1], [2]]);
  const found = betaBinomialAreas({ design, sample, counties, districts, classes, confidence: 0.95 });
  figures.forEach((own, c) => {
    expect(found[c]).toHaveLength(own.length);
    own.forEach(([estimate, variance, lower, upper], place) => {
      const ours = found[c][place];
      const se = Math.sqrt(variance);
      expect(Math.abs(ours.estimate - estimate) / se).toBeLessThan(0.005);
      expect(Math.abs(ours.variance / variance - 1)).toBeLessThan(0.01);
      expect(Math.abs(ours.limits.lower - lower) / se).toBeLessThan(0.01);
      expect(Math.abs(ours.limits.upper - upper) / se).toBeLessThan(0.01);
    });
    expect(found[c].map(({ unsampledShare }) => unsampledShare)[7]).toBe(1);
    expect(found[c][0].unsampledShare).toBe(0);
  });
});
