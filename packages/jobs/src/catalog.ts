import { AreaframeError, quote, suggestNames } from "@areaframe/base";
import * as acreage from "./acreage/index.ts";
import * as adaptive from "./adaptive/index.ts";
import * as count from "./count/index.ts";
import type { Job } from "./job.ts";
import * as mapAccuracy from "./map-accuracy/index.ts";
import * as pps from "./pps/index.ts";
import * as smallArea from "./small-area/index.ts";
import * as stratified from "./stratified/index.ts";
import type { TaskLoaders } from "./task.ts";
import * as twoPhase from "./two-phase/index.ts";

const families: { jobs: Job[]; tasks?: TaskLoaders }[] = [
  acreage,
  count,
  smallArea,
  stratified,
  mapAccuracy,
  twoPhase,
  pps,
  adaptive,
];

export const jobs: readonly Job[] = families.flatMap((family) => family.jobs);

/** Every task that another thread or machine may be asked to run. */
export const tasks: TaskLoaders = Object.assign({}, ...families.map((family) => family.tasks));

export function findJob(name: string): Job {
  const job = jobs.find((candidate) => candidate.name === name);
  if (job) return job;
  const names = jobs.map((known) => known.name);
  throw new AreaframeError("usage", `There is no job ${quote(name)}. ${suggestNames(name, names)}`, {
    option: "job",
  });
}
