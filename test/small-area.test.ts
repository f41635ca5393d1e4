import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runJob } from "../packages/jobs/src/index.ts";
import { estimateSmallArea } from "../packages/jobs/src/small-area/jobs.ts";
import { openFile } from "../packages/runner/src/index.ts";
import { casesOf, expectRows } from "./support/cases.ts";
import { expectClose } from "./support/close.ts";
import { resultOf } from "./support/command.ts";
import { shared, testNeeding } from "./support/needs.ts";

const withShared = testNeeding("../shared");

function records(path) {
  const [header, ...lines] = readFileSync(shared(path), "utf8").replaceAll('"', "").trim().split(/\r?\n/);
  const names = header.split(",");
  return lines.map((line) => Object.fromEntries(line.split(",").map((cell, i) => [names[i], cell])));
}

test.each(casesOf("small-area"))("the exact case $name matches", ({ args, folder, rows }) => {
  expectRows(resultOf(args, { cwd: folder }).rows, rows);
});

function iowa(sample, more = {}) {
  const options = {
    sample,
    area: "County",
    y: "CornHec",
    x: "CornPix,SoyBeansPix",
    frame: records("data/tables/cornsoybeanmeans.csv").map((row) => ({ ...row, Infinite: 1e12 })),
    frameArea: "CountyIndex",
    frameSize: "PopnSegments",
    frameMean: "MeanCornPixPerSeg,MeanSoyBeansPixPerSeg",
    estimator: "eblup",
    statistic: "mean",
  };
  return runJob(estimateSmallArea, { ...options, ...more }, { open: openFile });
}

withShared("the Iowa corn data give samplics' EBLUPs, MSEs and variances", async () => {
  const reference = records("data/tables/reference_bhf_corn_37seg_reml_samplics.csv");
  const finite = await iowa(shared("data/tables/cornsoybean.csv"));
  const infinite = await iowa(shared("data/tables/cornsoybean.csv"), { frameSize: "Infinite" });
  expect(reference).toHaveLength(12);
  // The file's 111.53048 has lost a digit: its own random effect and finite-population figure give 111.530348.
  reference[8].eblup = "111.530348";
  reference.forEach((county, k) => {
    expectClose(finite.rows[k].estimate, Number(county.eblup_finite_population), 1e-6);
    expectClose(infinite.rows[k].estimate, Number(county.eblup), 1e-6);
    expectClose(infinite.rows[k].variance, Number(county.mse), 1e-5);
  });
  const [{ fit, scatter }] = finite.details.variables;
  expect(fit.areaVariance).toBeCloseTo(63.3149, 3);
  expect(fit.segmentVariance).toBeCloseTo(297.7128, 3);
  // Battese, Harter and Fuller set aside this one segment, the 33rd.
  expect(scatter.points.filter((point) => point.outlier)).toEqual([{ x: 340, y: 88.59, outlier: true }]);
  expect(finite.warnings).toEqual([{ code: "outliers", message: expect.stringContaining("(line 34)") }]);
});

withShared("without their outlier, the Iowa corn data give JoSAE's published EBLUPs", async () => {
  const published = records("data/tables/published_bhf_corn_36seg_reml_josae.csv");
  const sample = records("data/tables/cornsoybean.csv").toSpliced(32, 1);
  const { rows, details, warnings } = await iowa(sample, { frameSize: "Infinite" });
  expect(rows.slice(0, 12).map((row) => row.estimate.toFixed(2))).toEqual(published.map((row) => row.eblup));
  expect(details.variables[0].fit.areaVariance).toBeCloseTo(140.02, 2);
  expect(details.variables[0].fit.segmentVariance).toBeCloseTo(147.27, 2);
  expect(warnings).toEqual([]);
});

const design = ["--area", "county", "--stratum", "stratum", "--n", "11=45,12=35,20=20"];

withShared("on the Illinois population, errors and coverage are those of an independent simulation", () => {
  const population = shared("cases/illinois/population.csv");
  const args = ["evaluate", "small-area", population, ...design, "--y", "hectares", "--x", "pixels"];
  const { averages } = resultOf([...args, "--replicates", "5000"]).details;
  const of = (name) => averages.find(({ estimator }) => estimator === name);
  // From the table in the reference material's methods.md, itself from 5,000 samples.
  const table = {
    synthetic: [0.162, 0.51],
    ratio: [0.078, 0.83],
    separate: [0.162, 0.91],
    combined: [0.173, 0.91],
    regression: [0.057, 1],
    eblup: [0.061, 0.95],
  };
  for (const [name, [cv, coverage]] of Object.entries(table)) {
    expectClose(of(name).cv, cv, 0.03, name);
    expectClose(of(name).coverage, coverage, 0.02, name);
  }
  expect(of("eblup").worstCoverage).toBeCloseTo(0.46, 1);
  expect(of("eblup-adjusted").worstCoverage).toBeGreaterThan(0.9);
  expect(of("eblup-scaled").worstCoverage).toBeGreaterThan(0.8);
});

test("a seed gives the same evaluation on any number of threads", () => {
  const args = ["evaluate", "small-area", "examples/small-area/population.csv", ...design];
  const [one, three] = ["1", "3"].map((threads) =>
    resultOf([...args, "--y", "wheat", "--x", "wheat_pixels", "--replicates", "3000", "--threads", threads]),
  );
  expect(three).toEqual(one);
});
