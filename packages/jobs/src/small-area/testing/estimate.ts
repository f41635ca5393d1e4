import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { runJob } from "../../framework/run-job.ts";
import { estimateSmallArea } from "../jobs.ts";

function example(name) {
  const text = readFileSync(
    new URL(`../../../../../examples/small-area/${name}.csv`, import.meta.url),
    "utf8",
  );
  const [header, ...lines] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const cellOf = (cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell));
  return lines.map((cells) => Object.fromEntries(cells.map((cell, i) => [header[i], cellOf(cell)])));
}

export const [sample, frame, counts] = ["sample", "frame", "counts"].map(example);
export const usual = { ...estimateSmallArea.examples[0].options, sample, frame };
export const counted = {
  frame: counts,
  frameSize: undefined,
  frameMean: undefined,
  classes: 24,
  segmentSize: 259.2,
};

/** Runs the job, and checks what must hold of any result: plain JSON, and a known flag beside every null. */
export async function estimate(options = {}, host = {}) {
  const result = await runJob(estimateSmallArea, { ...usual, ...options }, host);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  for (const row of result.rows) {
    const reasons = row.flags.filter(
      (flag) => !["excludes-bias", "extrapolated", "benchmarked"].includes(flag),
    );
    if (Object.values({ ...row, area: "", district: "" }).includes(null))
      expect(reasons, JSON.stringify(row)).not.toEqual([]);
    for (const flag of row.flags) expect(result.details.flags).toHaveProperty([flag]);
  }
  const at = (area, estimator) => result.rows.find((row) => row.area === area && row.estimator === estimator);
  return { ...result, at, codes: result.warnings.map(({ code }) => code), map: result.details.variables[0] };
}
