import type { Result } from "@areaframe/base";
import type { Host } from "@areaframe/jobs/framework/host";
import type { Job } from "@areaframe/jobs/framework/job";
import { runJob } from "@areaframe/jobs/framework/run-job";
import { fileHost } from "./file-host.ts";
import { diskSpool } from "./made-files.ts";
import { runPartsOnThreads, startHelpersAhead } from "./thread-runner.ts";

export interface NodeHostSettings extends Host {
  /** Where relative paths start; by default the working directory. */
  folder?: string;
}

const onThreads: Host = { runParts: runPartsOnThreads, expectTask: startHelpersAhead };

/** Lends a job files and threads. */
export function nodeHost({ folder, ...host }: NodeHostSettings = {}): Host {
  return { ...fileHost(folder), spool: diskSpool, ...("runParts" in host ? {} : onThreads), ...host };
}

export function runJobOnNode(job: Job, options: unknown, settings?: NodeHostSettings): Promise<Result> {
  return runJob(job, options, nodeHost(settings));
}
