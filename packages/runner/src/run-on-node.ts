import type { Result } from "@areaframe/base";
import type { Host } from "@areaframe/jobs/framework/host";
import type { Job } from "@areaframe/jobs/framework/job";
import { runJob } from "@areaframe/jobs/framework/run-job";
import { openFile } from "./files.ts";

export interface NodeHostSettings extends Host {
  /** Where relative paths start; by default the working directory. */
  folder?: string;
}

/** Runs a job with files and threads. */
export function runJobOnNode(
  job: Job,
  options: unknown,
  { folder, ...host }: NodeHostSettings = {},
): Promise<Result> {
  return runJob(job, options, {
    open: (path) => openFile(path, folder),
    runParts: async (work, context) => (await import("./thread-runner.ts")).runPartsOnThreads(work, context),
    ...host,
  });
}
