import { expect, test } from "vitest";
import { stratifiedSampler } from "../sampling/index.ts";
import { interpolatedCriticalValues, limitsOf, marginOfError, Random, sum } from "../statistics/index.ts";
import {
  DomainEstimator,
  estimateTotal,
  prepareDesign,
  prepareWeights,
  sampleMoments,
  uncalibrated,
} from "./index.ts";
import { surveyCoverage } from "./testing/index.ts";

/** The coverage of the default interval and of the textbook's, in three strata of 2,000 simulated units. */
function coverage(estimator, sampleSizes, unitOf) {
  const random = new Random(1);
  const units = Array.from({ length: 6000 }, () => unitOf(random));
  const [y, x] = [0, 1].map((k) => Float64Array.from(units, (unit) => unit[k]));
  const members = [0, 1, 2].map((h) => new Int32Array(2000).map((_, i) => 2000 * h + i));
  const critical = interpolatedCriticalValues(0.95);
  const truth = sum(y);
  return [false, true].map((isTextbook) => {
    const design = prepareDesign({
      sizes: [2000, 2000, 2000],
      sampleSizes,
      collapsed: [],
      xTotal: sum(x),
      isTextbook,
    });
    const draw = stratifiedSampler(members, sampleSizes, new Random(2));
    let held = 0;
    for (let replicate = 0; replicate < 1500; replicate++) {
      const total = estimateTotal(estimator, design, sampleMoments(design, { y, x }, draw()));
      const { lower, upper } = limitsOf(total.estimate, marginOfError(total, critical, isTextbook));
      held += Number(lower <= truth && truth <= upper);
    }
    return held / 1500;
  });
}

function commonCrop(random) {
  const x = 100 + 25 * random.normal();
  return [x + 10 * random.normal(), x];
}

test.each(["expansion", "ratio", "regression"])(
  "%s holds where one stratum has three sampled units",
  (estimator) => {
    const [robust, textbook] = coverage(estimator, [100, 60, 3], commonCrop);
    expect(robust).toBeGreaterThan(0.9);
    expect(textbook).toBeLessThan(0.88);
  },
);

test("the expansion of a skewed crop holds", () => {
  const rareCrop = (random) => [random.uniform() < 0.3 ? Math.exp(random.normal()) : 0, 0];
  const [robust, textbook] = coverage("expansion", [30, 30, 30], rareCrop);
  expect(robust).toBeGreaterThan(0.93);
  expect(textbook).toBeLessThan(0.91);
});

test.each([
  ["amount", "expansion", "total"],
  ["amount", "post-stratified", "mean"],
  ["amount", "calibrated", "total"],
  ["rare label", "expansion", "total"],
])("with uneven weights and clusters, areas hold for the %s by %s: %s", (item, estimator, statistic) => {
  const plan = {
    drawn: [60, 30, 10],
    mostRows: 4,
    unevenness: 0.8,
    item,
    estimator,
    statistic,
    replicates: 300,
  };
  const { region, domains } = surveyCoverage(plan);
  expect(Math.min(region, domains)).toBeGreaterThan(0.9);
  expect(surveyCoverage({ ...plan, isTextbook: true }).domains).toBeLessThan(0.9);
});

test("a label that comes in specks is not given a whole cluster's allowance, unless it was never found", () => {
  const rows = Int32Array.from({ length: 1000 }, (_, row) => row);
  const design = prepareWeights({
    weights: new Float64Array(1000).fill(1),
    cluster: rows.map((row) => Math.floor(row / 25)),
    stratum: new Int32Array(40),
    unsampled: [1],
  });
  const patchOf = (has, statistic = "mean") =>
    new DomainEstimator(design, uncalibrated(design.weights)).estimate(
      Float64Array.from(rows, (row) => Number(has(row))),
      rows,
      statistic,
    ).patchShare;
  // One row in each of 20 clusters, and two whole clusters beside them.
  const speck = (20 / 25 + 2) / 22;
  expect(patchOf((row) => row % 50 === 0)).toBeCloseTo(speck, 12);
  expect(patchOf((row) => row % 50 > 0, "total")).toBeCloseTo(speck, 12);
  expect(patchOf((row) => row < 75)).toBeCloseTo(1, 12);
  expect(patchOf(() => false)).toBe(1);
});
