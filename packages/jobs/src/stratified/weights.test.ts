/** The samples are simulated. The expected figures are those of R's survey 4.1. */
import { readFileSync } from "node:fs";
import { findJob, runJob } from "@areaframe/jobs";
import { expect, test } from "vitest";

const textOf = (path) => readFileSync(new URL(`../../../../test/faults/${path}`, import.meta.url), "utf8");
const estimate = (options) => runJob(findJob("estimate stratified"), options);

test("a row of weight zero counts as drawn", async () => {
  const sample = { name: "s.csv", bytes: Buffer.from(textOf("zero-or-small-weights/sample.csv")) };
  const [row] = (await estimate({ sample, y: "y", stratum: "stratum", weight: "w" })).rows;
  expect(row).toMatchObject({ estimate: expect.closeTo(42_464, 0), se: expect.closeTo(3658.8, 1) });
});

test("a mean needs no population size", async () => {
  const [row] = (await estimate({ sample: [2, 4, 9].map((y) => ({ y })), y: "y", statistic: "mean" })).rows;
  expect(row).toMatchObject({ estimate: expect.closeTo(5, 9), se: expect.closeTo(Math.sqrt(13 / 3), 9) });
});

test("uneven dots in plots get a warning, whose remedy gives the mean of the plots' shares", async () => {
  const dots = textOf("unequal-dots-per-plot/dots.csv")
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(","));
  const sample = dots.map(([plot, cover]) => ({
    plot,
    cover,
    share: 1 / dots.filter(([other]) => other === plot).length,
  }));
  const options = { sample, y: "cover", cluster: "plot", statistic: "mean" };
  const [pooled, even] = [await estimate({ ...options, populationSize: 500_000 }), await estimate(options)];
  expect(pooled.rows[1].estimate).toBeCloseTo(0.205714, 6);
  expect(even.rows[1].estimate).toBeCloseTo(0.4326, 4);
  for (const { warnings } of [pooled, even])
    expect(warnings.map(({ code }) => code)).toContain("uneven-clusters");
  const { rows } = await estimate({ ...options, weight: "share" });
  expect(rows[1]).toMatchObject({ estimate: expect.closeTo(0.4326, 4), se: expect.closeTo(0.0346, 4) });
});
