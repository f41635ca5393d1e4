import { Random, subsets } from "@areaframe/core/statistics";
import { findJob, runJob } from "@areaframe/jobs";
import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { herds, speckledGrid, unevenPsus } from "../../../core/src/skew/testing/populations.ts";

const run = (name, options) => runJob(findJob(name), options);

test.each([
  ["pps", () => unevenPsus(20, 1)],
  ["two-phase", () => ({ ...herds(0.05), sampledSegments: 200 })],
  ["adaptive", () => ({ ...speckledGrid(1.5, 2), estimator: "ht-rb" })],
])(
  "the intervals of %s hold on a skewed population, where the textbook's do less often",
  async (design, make) => {
    const options = { ...make(), replicates: 600 };
    const coverage = async (interval) =>
      (await run(`evaluate ${design}`, { ...options, interval })).rows[0].coverage;
    const robust = await coverage("robust");
    expect(robust).toBeGreaterThanOrEqual(0.9);
    expect(robust - (await coverage("textbook"))).toBeGreaterThan(0.025);
  },
);

/** An initial sample whose units lie apart, none meeting the condition. */
const scattered = (values, options) =>
  run("estimate adaptive", {
    sample: values.map((y, i) => ({ row: 1, col: i + 1, initial: 1, y })),
    y: "y",
    condition: ">1e9",
    populationSize: 1e9,
    estimator: "hh",
    statistic: "mean",
    ...options,
  });

test("for a rare 0 or 1, the upper limit is Wilson's, with the variance's own degrees of freedom", async () => {
  const { rows, warnings } = await scattered(Array.from({ length: 2000 }, (_, i) => Number(i < 10)));
  // Wilson's is 0.0091797, by R's prop.test(10, 2000, correct = FALSE). Ten ones give the variance 20 degrees of
  // freedom, so d² = qt(0.975, 20)² p (1 − p) / 1999 + qt(0.975, 1999)² (1 − 2p) d / 2000.
  expectClose(rows[0].upper, 0.0093776, 2e-3);
  expect(warnings.map(({ code }) => code)).toEqual(["skewed-sample"]);
});

test("an amount's lower limit is cut at zero, but not the textbook's nor a difference's", async () => {
  const rowOf = async (values, options) => (await scattered(values, options)).rows[0];
  expect(await rowOf([0, 0, 1, 9])).toMatchObject({
    lower: 0,
    flags: expect.arrayContaining(["lower-limit-zero"]),
  });
  expect((await rowOf([0, 0, 1, 9], { interval: "textbook" })).lower).toBeLessThan(0);
  expect((await rowOf([0, -1, 1, 9])).lower).toBeLessThan(0);
});

test("normal values are seldom called skewed", async () => {
  const random = new Random(1);
  let flagged = 0;
  for (let sample = 0; sample < 100; sample++) {
    const { rows } = await scattered(Array.from({ length: 8 + (sample % 30) }, () => 10 + random.normal()));
    flagged += Number(rows[0].flags.includes("skewed-sample"));
  }
  expect(flagged).toBeLessThanOrEqual(5);
});

test("evaluate judges the interval that estimate gives", async () => {
  const values = [0, 0, 0, 1, 1, 2, 3, 8, 40];
  const population = values.map((y, i) => ({ row: 1, col: i + 1, y }));
  const [judged] = (
    await run("evaluate adaptive", { population, y: "y", condition: ">1e9", n: 6, estimator: "hh" })
  ).rows;
  let [held, width] = [0, 0];
  for (const drawn of subsets(9, 6)) {
    const sample = Array.from(drawn, (unit) => values[unit]);
    const [{ lower, upper }] = (await scattered(sample, { populationSize: 9, statistic: "total" })).rows;
    held += Number(lower <= 55 && 55 <= upper);
    width += upper - lower;
  }
  expectClose(judged.coverage, held / 84);
  expectClose(judged.width, width / 84, 1e-6);
});
