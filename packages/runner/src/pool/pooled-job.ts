import type { Result } from "@areaframe/base";
import { findJob } from "@areaframe/jobs/framework/catalog";
import type { Host, Limits, Progress } from "@areaframe/jobs/framework/host";
import type { Shapes } from "@areaframe/jobs/framework/job";
import { performJob } from "@areaframe/jobs/framework/run-job";
import { nodeNetwork } from "../network.ts";
import { nodeHost } from "../run-on-node.ts";
import type { Caller } from "./messages.ts";

export interface PooledJob {
  job: string;
  options: unknown;
  folder?: string;
  allowUrl?: readonly string[];
  helperThreads?: boolean;
  limits?: Limits;
  withShapes?: boolean;
}

const millisecondsBetweenReports = 40;

/** Runs on a pool's thread: one job of a `JobPool`. */
export async function runPooledJob(
  { job, options, folder, allowUrl, helperThreads, limits, withShapes }: PooledJob,
  caller: Caller<{ progress(progress: Progress): void }>,
): Promise<{ result: Result; shapes?: Shapes }> {
  let reported = -Infinity;
  const host: Host = {
    limits,
    onProgress(progress) {
      if (progress.done < progress.total && performance.now() - reported < millisecondsBetweenReports) return;
      reported = performance.now();
      caller.tell("progress", progress);
    },
    ...(folder === undefined && {
      open: undefined,
      network: allowUrl?.length ? { ...nodeNetwork, allowed: allowUrl } : undefined,
    }),
    ...(!helperThreads && { runParts: undefined }),
  };
  const { result, shapes } = await performJob(findJob(job), options, nodeHost({ folder, ...host }));
  return { result, shapes: withShapes ? await shapes?.() : undefined };
}
