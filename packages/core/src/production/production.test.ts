import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { hierarchicalFigures } from "../change/index.ts";
import { SampleFits, Tabulation, takeCensus } from "../small-area/index.ts";
import { crops, simulateLand, unevenSample } from "../small-area/testing/land.ts";
import { valuesAt } from "../statistics/index.ts";
import { harvestsOf } from "./index.ts";
import { tryProduction } from "./testing/study.ts";

test("production equals that of an implementation in numpy, in the region and in each area", () => {
  const all = Int32Array.from({ length: 240 }, (_, i) => i);
  const x = Float64Array.from(all, (i) => ((i * 37) % 50) + 5);
  const y = x.map((mapped, i) => (i % 7 ? 0.8 * mapped + ((i * 53) % 23) : 0));
  const placed = { area: all.map((i) => i % 4), stratum: all.map((i) => Number(i >= 140)) };
  const { frame, cell } = takeCensus({
    areaCount: 4,
    stratumCount: 2,
    ...placed,
    x: [x],
    y,
    district: Int32Array.of(0, 0, 0, 1),
  });
  const drawn = Int32Array.from({ length: 32 }, (_, j) =>
    j < 20 ? (j * 11) % 140 : 140 + (((j - 20) * 7) % 100),
  );
  const yields = Float64Array.from(drawn, (i, j) =>
    j % 3 && i % 4 < 3 ? 2 + (i % 4) / 2 + ((i * 13) % 17) / 10 : Number.NaN,
  );
  const fits = new SampleFits(new Tabulation(frame), "design");
  fits.load({ cell: drawn.map((i) => cell[i]), x: [valuesAt(x, drawn)], y: valuesAt(y, drawn) });
  const region = hierarchicalFigures(fits)[4];
  const part = (tenths) => ({
    estimate: (tenths * region.estimate) / 10,
    variance: tenths * 1e4,
    degreesOfFreedom: 20,
  });
  const harvests = harvestsOf({
    table: fits.table,
    yields,
    areas: [...[1, 2, 3, 4].map(part), region, part(6), part(4)],
  });

  expectClose(harvests[4].production.estimate, 13245.72445539492);
  expectClose(harvests[4].production.variance, 3350485.18888364);
  expectClose(harvests[4].production.degreesOfFreedom, 6.0);
  expectClose(harvests[4].yield.estimate, 3.254713656387665);
  expectClose(harvests[4].yield.variance, 0.058645491386523696);
  const estimates = [1236.1717272201006, 2645.1382289532967, 4121.141568664055, 5243.272930557466];
  const variances = [117441.58367234578, 324194.0542353809, 572297.120971008, 1326020.8326314336];
  for (const k of [0, 1, 2, 3]) {
    expectClose(harvests[k].production.estimate, estimates[k]);
    expectClose(harvests[k].production.variance, variances[k]);
  }
  expectClose(harvests[3].yield.degreesOfFreedom, 4.67862218280743);
  expectClose(harvests[5].production.variance, 1223848.2871469825);
  expectClose(harvests[5].production.estimate, estimates[0] + estimates[1] + estimates[2]);
  expectClose(harvests[6].production.estimate, estimates[3]);
});

test.each(["a main crop", "a cover of the thinly sampled land"])(
  "the intervals hold for %s, sampled unevenly",
  (crop) => {
    const trial = tryProduction(simulateLand(crops[crop], 1), unevenSample, 0.4, 600);
    // A ratio that rests on three heavy cuts has a bias of its own, which the intervals must bear.
    if (crop === "a main crop") expect(Math.abs(trial.bias)).toBeLessThan(0.01);
    for (const coverage of [trial.production, trial.yield].flatMap(Object.values))
      expect(coverage).toBeGreaterThan(0.93);
  },
);

test("a district's intervals hold where its areas share their weather", () => {
  const trial = tryProduction(simulateLand(crops["a main crop"], 2), [100, 60, 40, 12], 0.6, 200, "weather");
  expect(trial.yield.districts).toBeGreaterThan(0.93);
});
