import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { runJob } from "../framework/run-job.ts";
import { estimateSmallArea } from "../small-area/jobs.ts";
import { estimateStratified } from "../stratified/jobs.ts";

// 28 simulated units along a trend, of 400. A weight of 10 says that 40 were drawn.
const sampleOf = (weight, isBalanced) =>
  Array.from({ length: 28 }, (_, i) => ({
    county: i < 14 ? "A" : "B",
    east: i,
    north: 0,
    mapped: (i * 7) % 5,
    wheat: i + ((i * 7) % 5) + (i % 3),
    weight,
    ...(isBalanced && { selection: "balanced on east and north" }),
  }));
const frame = ["A", "B"].map((county) => ({ county, size: 200, mapped: 2 }));

test.each([
  [
    estimateSmallArea,
    { area: "county", x: "mapped", frame, frameSize: "size", frameMean: "mapped", estimator: "hierarchical" },
  ],
  [estimateStratified, { populationSize: 400, estimator: "expansion" }],
])("a balanced sample with 30% refusals gets 70% of the credit, in job %#", async (job, options) => {
  const varianceOf = async (sample) =>
    (await runJob(job, { sample, y: "wheat", ...options })).rows.at(-1).variance;
  const [balanced, simple] = [
    await varianceOf(sampleOf(400 / 28, true)),
    await varianceOf(sampleOf(400 / 28, false)),
  ];
  expect(balanced).toBeLessThan(simple / 2);
  expectClose(await varianceOf(sampleOf(10, true)), 0.7 * balanced + 0.3 * simple);
});
