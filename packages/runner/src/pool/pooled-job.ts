import type { Result } from "@areaframe/base";
import { findJob } from "@areaframe/jobs/framework/catalog";
import type { Host, Limits, Progress } from "@areaframe/jobs/framework/host";
import { runJobOnNode } from "../run-on-node.ts";
import type { Caller } from "./messages.ts";

export interface PooledJob {
  job: string;
  options: unknown;
  folder?: string;
  helperThreads?: boolean;
  limits?: Limits;
}

const millisecondsBetweenReports = 40;

/** Runs on a pool's thread: one job of a `JobPool`. */
export function runPooledJob(
  { job, options, folder, helperThreads, limits }: PooledJob,
  caller: Caller<{ progress(progress: Progress): void }>,
): Promise<Result> {
  let reported = -Infinity;
  const host: Host = {
    limits,
    onProgress(progress) {
      if (progress.done < progress.total && performance.now() - reported < millisecondsBetweenReports) return;
      reported = performance.now();
      caller.tell("progress", progress);
    },
    ...(folder === undefined && { open: undefined }),
    ...(!helperThreads && { runParts: undefined }),
  };
  return runJobOnNode(findJob(job), options, { folder, ...host });
}
