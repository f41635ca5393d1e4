import { fileURLToPath } from "node:url";
import { mean } from "@areaframe/core/statistics";
import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { simulatePopulation } from "../../../core/src/small-area/testing/population.ts";
import { openFile } from "../../../runner/src/files.ts";
import { runJob } from "../framework/run-job.ts";
import { adviseOn } from "./advice.ts";
import { evaluateSmallArea } from "./jobs.ts";

const [{ options: example }] = evaluateSmallArea.examples;
const population = fileURLToPath(new URL(`../../../../${example.population}`, import.meta.url));

function evaluate(options = {}, host = {}) {
  return runJob(evaluateSmallArea, { ...example, population, ...options }, { open: openFile, ...host });
}

const tiny = Array.from({ length: 12 }, (_, i) => ({
  county: "ab"[i % 2],
  stratum: i < 8 ? "wet" : "dry",
  wheat: 3 * i + ((i * 7) % 5),
  oats: 0,
  wheat_pixels: 10 * i,
}));

test("the simulation agrees with the closed forms, within its own error", async () => {
  const { details, rows } = await evaluate({
    replicates: 4000,
    estimator: "direct,synthetic,ratio,separate,combined",
  });
  expect(details.comparisons).toHaveLength(65);
  details.comparisons.forEach(({ estimator, closedForm, overSamples, variance1978 }, i) => {
    expect(rows[i]).toMatchObject({ ...closedForm, method: "exact" });
    expect(Math.abs(overSamples.bias - closedForm.bias)).toBeLessThan(
      4 * Math.sqrt(closedForm.variance / 4000),
    );
    expectClose(overSamples.variance, closedForm.variance, 0.12);
    expectClose(rows[i].meanVarianceEstimate, closedForm.variance, 0.06);
    // Drawing areas with replacement gives up part of a finite-population correction of at most 8%.
    if (estimator === "direct") expect([variance1978, rows[i].efficiency]).toEqual([null, 1]);
    else expectClose(variance1978, 1.04 * closedForm.variance, 0.05);
  });
});

test("a census has no error, and the 1978 estimators keep their bias", async () => {
  const { rows } = await evaluate({ population: tiny, n: 12, replicates: 2 });
  const ofA = (name) => rows.find(({ area, estimator }) => area === "a" && estimator === name);
  for (const name of ["direct", "regression", "eblup", "eblup-scaled"]) {
    expect(ofA(name).bias).toBeCloseTo(0, 9);
    expect(ofA(name).coverage).toBe(1);
  }
  // Area a has half of each stratum, so half of the total of 220, where its own is 100.
  expect(ofA("synthetic")).toMatchObject({ truth: 100, bias: 10, variance: 0, coverage: 0 });
});

test("several variables share their samples, and one that is all zero is flagged", async () => {
  const options = { population: tiny, n: "wet=4,dry=3", replicates: 50, variance: "1978" };
  const [alone, both] = [await evaluate(options), await evaluate({ ...options, y: "oats,wheat" })];
  expect(JSON.parse(JSON.stringify(both))).toEqual(both);
  expect(both.rows.filter(({ variable }) => variable === "wheat")).toEqual(alone.rows);
  expect(both.rows[0]).toMatchObject({ cv: null, flags: expect.arrayContaining(["zero-truth"]) });
  expect(both.details.summary[0]).toContain("for wheat");
});

test("a stratum of one segment needs --collapse-strata, and a host's limit on work is kept", async () => {
  const options = { population: tiny, n: "wet=4,dry=1", replicates: 50 };
  await expect(evaluate(options)).rejects.toThrow(/stratum "dry" has one sampled unit/);
  expect((await evaluate({ ...options, collapseStrata: true })).warnings[0].code).toBe("collapsed-strata");
  await expect(evaluate({ replicates: 1e9 }, { limits: { work: 1e7 } })).rejects.toThrow(
    /fewer --replicates/,
  );
});

const sound = {
  variable: "y",
  estimator: "eblup",
  cv: 0.06,
  relativeWidth: 0.3,
  coverage: 0.96,
  worstCoverage: 0.9,
  worstArea: "k",
  failureRate: 0,
};

test.each([
  [{ failureRate: 0.4 }, "40% of samples give it no estimate"],
  [{ coverage: 0.8 }, "its intervals hold only 80% of the time"],
  [{ relativeWidth: 0.6 }, "its intervals are 2 times as wide as they need be"],
  [{ worstCoverage: 0.95 }, "by too little to set aside the usual estimator"],
])("the advice passes over a closer estimator with %o, and says why", (fault, reason) => {
  const { recommended, summary } = adviseOn(
    [{ ...sound, estimator: "ratio", cv: 0.055, ...fault }, sound],
    0.95,
  );
  expect(recommended).toBe("eblup");
  expect(summary[2]).toBe(`ratio errs less (5.5%), but ${reason}.`);
});

test("the advice does not buy coverage with a much larger error", () => {
  const rival = { ...sound, estimator: "ratio", cv: 0.04, worstCoverage: 0.7 };
  const { recommended, summary } = adviseOn([sound, rival], 0.95);
  expect(recommended).toBe("ratio");
  expect(summary.at(-1)).toBe("estimate small-area leads with eblup unless it is given --estimator ratio.");
});

test("an area with almost no crop does not decide the advice, which is estimate's own", async () => {
  const segments = simulatePopulation({ seed: 1, areas: 12, segmentsPerArea: 60, effect: 3, error: 8 });
  const population = segments.map((row) => (row.area ? row : { ...row, hectares: 1e-3, pixels: 0 }));
  const options = { population, area: "area", y: "hectares", x: "pixels", n: 90, replicates: 200 };
  const { details, rows } = await evaluate(options);
  expect(details.recommended).toBe("hierarchical");
  const own = rows.filter(({ estimator, area }) => estimator === "hierarchical" && area !== null);
  const { cv, pooled } = details.averages.find(({ estimator }) => estimator === "hierarchical");
  expect(cv).toBeGreaterThan(10);
  expectClose(pooled.cv, Math.sqrt(mean(own.map(({ mse }) => mse))) / mean(own.map(({ truth }) => truth)));
});
