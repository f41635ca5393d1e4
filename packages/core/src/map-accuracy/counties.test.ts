import { expect, test } from "vitest";
import { Random, sum } from "../statistics/index.ts";
import { betaBinomialAreas, designOf, directAreas, hasGap, pointSample } from "./index.ts";

/** Twenty simulated counties, in which class 0 covers 2% to 50%, and a map whose error rates differ among them. */
function simulateLand(random) {
  return Array.from({ length: 20 }, (_, county) => {
    const [size, share] = [50 + random.below(100), 0.02 + 0.025 * county];
    const [missed, added] = [0.15, 0.04].map((rate) => rate * Math.exp(0.3 * random.normal()));
    // By map class, then true class.
    return [
      [share * (1 - missed), (1 - share) * added],
      [share * missed, (1 - share) * (1 - added)],
    ].map((row) => row.map((part) => size * part));
  });
}

function drawFrom(land, random) {
  const areas = [0, 1].map((stratum) => sum(land.map((county) => sum(county[stratum]))));
  const counties = land.map((county) => ({ cells: [], land: county.map(sum), mapped: county.map(sum) }));
  areas.forEach((area, stratum) => {
    const parts = land.flatMap((county) => county[stratum]);
    for (let point = 0; point < 300; point++) {
      let [left, part] = [random.uniform() * area, 0];
      for (; left > parts[part]; part++) left -= parts[part];
      counties[part >> 1].cells.push({
        stratum,
        mapped: stratum,
        labels: [{ reference: part & 1, share: 1 }],
        count: 1,
      });
    }
  });
  const sample = pointSample(
    { areas, classCount: 2, strataAreClasses: true },
    counties.flatMap(({ cells }) => cells),
  );
  return { design: designOf(sample, [[0], [1]]), counties, classes: [0, 1], confidence: 0.95 };
}

test("borrowing strength halves the counties' error, and both estimators' intervals hold", () => {
  const random = new Random(1);
  const land = simulateLand(random);
  const truths = land.map(([first, second]) => first[0] + second[0]);
  const samples = Array.from({ length: 30 }, () => drawFrom(land, random));
  const [modelled, direct] = [betaBinomialAreas, directAreas].map((estimator) => {
    const all = samples.flatMap((sample) =>
      estimator(sample)[0].map((area, k) => ({ ...area, truth: truths[k] })),
    );
    const held = all.filter(({ limits, truth }) => limits.lower <= truth && truth <= limits.upper);
    return {
      coverage: held.length / all.length,
      error: Math.hypot(...all.map(({ estimate, truth }) => estimate - truth)),
    };
  });
  expect(modelled.coverage).toBeGreaterThan(0.92);
  expect(direct.coverage).toBeGreaterThan(0.92);
  expect(modelled.error).toBeLessThan(direct.error / 2);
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
