import type { Result } from "@areaframe/base";
import type { Host } from "@areaframe/jobs/framework/host";
import type { Job } from "@areaframe/jobs/framework/job";
import { runJob } from "@areaframe/jobs/framework/run-job";
import { fileHost } from "./file-host.ts";
import { runPartsOnThreads, startHelpersAhead } from "./thread-runner.ts";

export interface NodeHostSettings extends Host {
  /** Where relative paths start; by default the working directory. */
  folder?: string;
}

const onThreads: Host = { runParts: runPartsOnThreads, expectTask: startHelpersAhead };

/** Runs a job with files and threads. */
export function runJobOnNode(
  job: Job,
  options: unknown,
  { folder, ...host }: NodeHostSettings = {},
): Promise<Result> {
  return runJob(job, options, { ...fileHost(folder), ...("runParts" in host ? {} : onThreads), ...host });
}
