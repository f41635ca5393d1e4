import { AreaframeError, quote, suggestNames } from "@areaframe/base";
import type { Job } from "./job.ts";
import * as named from "./job-list.ts";

/** In the order that lists show them. */
export const jobs: readonly Job[] = Object.values(named).sort((a, b) => a.order - b.order);

export function findJob(name: string): Job {
  const job = jobs.find((candidate) => candidate.name === name);
  if (job) return job;
  const names = jobs.map((known) => known.name);
  throw new AreaframeError("usage", `There is no job ${quote(name)}. ${suggestNames(name, names)}`, {
    option: "job",
  });
}
