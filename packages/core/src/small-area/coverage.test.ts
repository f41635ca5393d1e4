/** Small seeded trials that guard each remedy. `npm run bench -- intervals` is the full study. */
import { expect, test } from "vitest";
import { stratifiedSampler } from "../sampling/index.ts";
import { mean, Random, sum, sumBy } from "../statistics/index.ts";
import {
  buildFrame,
  findOutliers,
  restate,
  SampleFits,
  sampleReader,
  Tabulation,
  takeCensus,
  traitsOf,
  unseenVariances,
} from "./index.ts";
import { crops, simulateLand, unevenSample } from "./testing/land.ts";
import { tryEstimators } from "./testing/trial.ts";

const trialsOf = Object.fromEntries(
  Object.entries(crops).map(([name, crop]) => [
    name,
    tryEstimators(simulateLand(crop, 11), unevenSample, ["hierarchical", "survey-regression", "eblup"], 400),
  ]),
);

test.each(Object.keys(crops))("for %s, the intervals of areas, districts and the region hold", (name) => {
  const [own, survey] = trialsOf[name];
  for (const { coverage, districts, region } of [own, survey])
    expect(Math.min(coverage, districts.coverage, region.coverage)).toBeGreaterThan(0.9);
  expect(survey.low).toBe(0);
});

test("over all the crops, hierarchical errs no more than eblup", () => {
  expect(mean(Object.values(trialsOf).map(([own, , eblup]) => own.rootMse / eblup.rootMse))).toBeLessThan(1);
});

test("with many areas, the sharp posterior of λ gives what REML does", () => {
  const census = simulateLand(crops["a main crop"], 3, 300);
  const fits = new SampleFits(new Tabulation(census.frame), "design").load(census);
  const ratio = fits.areaEffects("equal").meanOf((node) => node.ratio);
  expect(ratio / fits.predictor("eblup").model.fit().ratio).toBeCloseTo(1, 1);
});

function eachSample(census, replicates, judge) {
  const read = sampleReader(census, sum(unevenSample));
  const draw = stratifiedSampler(census.members, unevenSample, new Random(5));
  return Array.from({ length: replicates }, (_, replicate) => judge(read(draw()), replicate));
}

test("outliers are found in under a tenth of clean samples, and in most that hold a slip of the decimal point", () => {
  const census = simulateLand(crops["a main crop"], 1);
  const fits = new SampleFits(new Tabulation(census.frame), "design");
  const found = (sample) => findOutliers(fits.load(sample).predictor("eblup").model.fit(), fits.lines);
  expect(mean(eachSample(census, 300, (sample) => Math.sign(found(sample).length)))).toBeLessThan(0.1);
  const caught = eachSample(census, 100, (sample) =>
    Number(found({ ...sample, y: sample.y.with(0, 10 * sample.y[0]) }).includes(0)),
  );
  expect(mean(caught)).toBeGreaterThan(0.95);
});

test("an area four fifths under cloud has intervals that hold only with the cloud's variance", () => {
  const clear = simulateLand(crops["a main crop"], 2);
  const held = eachSample(clear, 240, (sample, replicate) => {
    const k = replicate % clear.frame.areaCount;
    const { frame } = clear;
    const shares = Float64Array.from(frame.area, (area) => (area === k ? 0.8 : 0));
    const means = [
      frame.means[0].map(
        (own, cell) => own + shares[cell] * (frame.stratumMeans[0][frame.stratum[cell]] - own),
      ),
    ];
    const fits = new SampleFits(new Tabulation({ ...frame, means }), "design").load(sample);
    const { estimate, variance } = traitsOf("hierarchical").make(fits)();
    const holds = (own) => Number(Math.abs(estimate[k] - clear.totals[k]) < 2 * Math.sqrt(own));
    return [holds(variance[k]), holds(variance[k] + unseenVariances(fits.lines, shares)[k])];
  });
  expect(mean(held.map(([without]) => without))).toBeLessThan(0.6);
  expect(mean(held.map(([, allowing]) => allowing))).toBeGreaterThan(0.9);
});

test("scattered cloud adds little variance, unless the sample has none, and the intervals still hold", () => {
  const { frame, cell, y, x } = simulateLand(crops["a main crop"], 2);
  const random = new Random(3);
  const isCloud = y.map(() => Number(random.uniform() < 0.25));
  const stratum = cell.map((own) => frame.stratum[own]);
  const filled = x[0].map((own, i) => (isCloud[i] ? frame.stratumMeans[0][stratum[i]] : own));
  const clouded = takeCensus({ ...frame, area: cell.map((own) => frame.area[own]), stratum, y, x: [filled] });
  const shares = sumBy(cell, frame.size.length, (i) => isCloud[i] / frame.size[cell[i]]);
  const fits = new SampleFits(new Tabulation(clouded.frame), "design");
  const found = eachSample(clouded, 60, (sample) => {
    const { estimate, variance } = traitsOf("hierarchical").make(fits.load(sample))();
    const [added, whole] = [undefined, 0].map((inSample) => unseenVariances(fits.lines, shares, inSample));
    const held = Array.from({ length: frame.areaCount }, (_, k) =>
      Number(Math.abs(estimate[k] - clouded.totals[k]) < 2 * Math.sqrt(variance[k] + added[k])),
    );
    return { held: mean(held), share: added[frame.areaCount] / whole[frame.areaCount] };
  });
  expect(mean(found.map(({ held }) => held))).toBeGreaterThan(0.94);
  expect(mean(found.map(({ share }) => share))).toBeLessThan(0.15);
});

/** Small segments are rich in the crop, and the map misses more of it in large ones. */
function unequalSegments() {
  const random = new Random(9);
  return Array.from({ length: 5000 }, (_, i) => {
    const size = 100 * Math.exp(0.6 * random.normal());
    const share = Math.min(1, (30 / size) ** 0.7 * Math.exp(0.3 * random.normal()));
    return {
      area: i % 10,
      size,
      y: size * share,
      x: size * (0.08 + 0.8 * share * Math.exp(0.2 * random.normal())),
    };
  });
}

test.each(["list", "by-size"])("segments drawn %s give unbiased totals whose intervals hold", (drawn) => {
  const segments = unequalSegments();
  const column = (rows, key) => Float64Array.from(rows, (row) => row[key]);
  const [land, truth, mapped] = ["size", "y", "x"].map((key) => sum(column(segments, key)));
  const largest = Math.max(...column(segments, "size"));
  const random = new Random(4);
  const pick = () => {
    for (;;) {
      const segment = segments[Math.floor(segments.length * random.uniform())];
      if (drawn === "list" || random.uniform() * largest < segment.size) return segment;
    }
  };
  const errors = Array.from({ length: 400 }, () => {
    const rows = Array.from({ length: 100 }, pick);
    const sized = { stratum: new Int32Array(100), stratumCount: 1, size: column(rows, "size") };
    const count = land / mean(sized.size);
    const one = new Int32Array(1);
    const whole = buildFrame({
      areaCount: 1,
      stratumCount: 1,
      area: one,
      stratum: one,
      size: Float64Array.of(count),
      means: [Float64Array.of(mapped / count)],
    });
    const [y, x] = ["y", "x"].map((key) => restate(drawn, sized, column(rows, key)));
    const fits = new SampleFits(new Tabulation(whole), "design").load({ cell: sized.stratum, y, x: [x] });
    return ["direct", "hierarchical"].map((name) => {
      const { estimate, variance } = traitsOf(name).make(fits)();
      return {
        error: estimate[1] / truth - 1,
        held: Number(Math.abs(estimate[1] - truth) < 1.98 * Math.sqrt(variance[1])),
      };
    });
  });
  for (const e of [0, 1]) {
    expect(Math.abs(mean(errors.map((all) => all[e].error)))).toBeLessThan(0.01);
    expect(mean(errors.map((all) => all[e].held))).toBeGreaterThan(0.9);
  }
});
