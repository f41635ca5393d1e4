import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../statistics/index.ts";
import { Tabulation, takeCensus } from "./index.ts";
import { modelForms, NestedErrorModel } from "./nested-error.ts";
import { minimizeRatio } from "./ratio-search.ts";

function fitted(area, y, x, form) {
  const stratum = new Int32Array(area.length);
  const census = takeCensus({ areaCount: Math.max(...area) + 1, stratumCount: 1, area, stratum, y, x: [x] });
  return new NestedErrorModel(new Tabulation(census.frame).fill(census), form).fit();
}

test("in a balanced layout REML gives the analysis-of-variance estimates", () => {
  // The area means are 2, 6 and 13: mean squares of 62 between and 2 within, so σ²_u = (62 − 2) / 2.
  const model = fitted(
    Int32Array.of(0, 0, 1, 1, 2, 2),
    Float64Array.of(1, 3, 5, 7, 12, 14),
    new Float64Array(6),
    modelForms.eblup,
  );
  expect(model.errorVariance).toBeCloseTo(2, 9);
  expect(model.ratio * model.errorVariance).toBeCloseTo(30, 8);
});

test("no λ on a fine grid has a lower deviance than the one found", () => {
  const effects = fc.constantFrom(0, 0.3, 1, 5, 300);
  fc.assert(
    fc.property(fc.nat(), effects, fc.constantFrom(...Object.values(modelForms)), (seed, size, form) => {
      const random = new Random(seed);
      const area = Int32Array.from({ length: 8 + random.below(30) }, (_, i) =>
        i < 5 ? i : 5 * random.uniform() ** 3,
      );
      const effect = Array.from({ length: 5 }, () => size * random.normal());
      const x = Float64Array.from(area, () => 10 * random.uniform());
      const model = fitted(
        area,
        x.map((value, i) => value + effect[area[i]] + random.normal()),
        x,
        form,
      );
      const found = model.deviance(model.ratio);
      expect(model.ratio > 0 || !form.adjustment).toBe(true);
      for (let ratio = 1e-4; ratio < 1e6; ratio *= 1.2)
        expect(model.deviance(ratio)).toBeGreaterThan(found - 1e-7);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  [1, 0.3],
  [-1, 5],
])("of two dips in the deviance the search takes the deeper (tilt %i)", (tilt, near) => {
  const wells = (ratio) => ((ratio - 0.3) * (ratio - 5)) ** 2 + 0.01 * tilt * ratio;
  const slope = (ratio) => 2 * (ratio - 0.3) * (ratio - 5) * (2 * ratio - 5.3) + 0.01 * tilt;
  expect(minimizeRatio({ deviance: wells, slope }, 2)).toBeCloseTo(near, 2);
});
