import type { Result } from "@areaframe/base";
import type { Host } from "../host.ts";
import type { Job } from "../job.ts";
import { runJob } from "../run-job.ts";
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
