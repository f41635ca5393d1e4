import { AreaframeError, quote, suggestNames } from "@areaframe/base";
import type { Job } from "./job.ts";
import * as named from "./named.ts";

/** In the order that lists show them. */
export const jobs: readonly Job[] = [
  named.acreage,
  named.count,
  named.estimateSmallArea,
  named.evaluateSmallArea,
  named.estimateStratified,
  named.evaluateStratified,
  named.drawStratified,
  named.estimateMapAccuracy,
  named.estimateTwoPhase,
  named.evaluateTwoPhase,
  named.drawTwoPhase,
  named.estimatePps,
  named.evaluatePps,
  named.drawPps,
  named.estimateAdaptive,
  named.evaluateAdaptive,
  named.drawAdaptive,
];

export function findJob(name: string): Job {
  const job = jobs.find((candidate) => candidate.name === name);
  if (job) return job;
  const names = jobs.map((known) => known.name);
  throw new AreaframeError("usage", `There is no job ${quote(name)}. ${suggestNames(name, names)}`, {
    option: "job",
  });
}
