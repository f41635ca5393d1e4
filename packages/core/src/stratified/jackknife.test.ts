import { expect, test } from "vitest";
import { Random } from "../statistics/index.ts";
import { estimateTotal, prepareDesign, sampleMoments } from "./index.ts";
import { regressionJackknife } from "./jackknife.ts";

test("the one-pass jackknife equals the general one, with whole strata and a unit that alone gives the slope", () => {
  const random = new Random(1);
  for (let round = 0; round < 50; round++) {
    const sampleSizes = [2 + random.below(9), 3 + random.below(4), 1 + random.below(3)];
    const units = new Int32Array(sampleSizes[0] + sampleSizes[1] + sampleSizes[2]).map((_, i) => i);
    const x = Float64Array.from(units, (i) => (round % 5 ? Math.exp(random.normal()) : Number(i === 1)));
    const y = x.map((value) => 3 * value + random.normal());
    const design = prepareDesign({
      sizes: [40, 300, sampleSizes[2]],
      sampleSizes,
      collapsed: [],
      xTotal: 500,
    });
    const sample = sampleMoments(design, { y, x }, units);
    const [quick, general] = [
      estimateTotal("regression", design, sample),
      regressionJackknife(design, sample),
    ];
    expect(quick.variance / general.variance).toBeCloseTo(1, 9);
    expect(quick.degreesOfFreedom).toBeCloseTo(general.degreesOfFreedom, 8);
    expect(quick.skewness).toBeCloseTo(general.skewness, 8);
  }
});

test("on a long-tailed sample both take their degrees of freedom from the tails", () => {
  const random = new Random(2);
  const units = new Int32Array(120).map((_, i) => i);
  const x = Float64Array.from(units, () => 10 * random.uniform());
  const y = x.map((value, i) => value + random.normal() + (i % 40 === 7 ? 60 : 0));
  const design = prepareDesign({ sizes: [900, 800], sampleSizes: [60, 60], collapsed: [], xTotal: 8500 });
  const sample = sampleMoments(design, { y, x }, units);
  const [quick, general] = [estimateTotal("regression", design, sample), regressionJackknife(design, sample)];
  // Three units give nearly all the variance, so about 2 × 3. Satterthwaite's rule alone gives about 100.
  expect(quick.degreesOfFreedom).toBeGreaterThan(5);
  expect(quick.degreesOfFreedom).toBeLessThan(8);
  expect(quick.degreesOfFreedom).toBeCloseTo(general.degreesOfFreedom, 8);
  expect(quick.skewness).toBeCloseTo(general.skewness, 8);
});
