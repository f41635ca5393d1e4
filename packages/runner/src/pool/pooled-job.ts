import type { MadeFile, Result } from "@areaframe/base";
import { findJob } from "@areaframe/jobs/framework/catalog";
import type { Host, Limits, Progress } from "@areaframe/jobs/framework/host";
import type { Shapes } from "@areaframe/jobs/framework/job";
import { performJob } from "@areaframe/jobs/framework/run-job";
import { savingAt } from "../made-files.ts";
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
  format?: string;
  destination?: string;
}

const millisecondsBetweenReports = 40;

/** Runs on a pool's thread: one job of a `JobPool`. */
export async function runPooledJob(
  { job, options, folder, allowUrl, helperThreads, limits, withShapes, format, destination }: PooledJob,
  caller: Caller<{ progress(progress: Progress): void; write(piece: Uint8Array): void }>,
): Promise<{ result: Result; shapes?: Shapes } & Pick<MadeFile, "sidecars">> {
  let reported = -Infinity;
  const host: Host = {
    limits,
    formats: format ? [format] : [],
    onProgress(progress) {
      if (progress.done < progress.total && performance.now() - reported < millisecondsBetweenReports) return;
      reported = performance.now();
      caller.tell("progress", progress);
    },
    ...(folder === undefined && {
      open: undefined,
      spool: undefined,
      network: allowUrl?.length ? { ...nodeNetwork, allowed: allowUrl } : undefined,
    }),
    ...(!helperThreads && { runParts: undefined }),
  };
  const lent = savingAt(destination ? [destination] : [], nodeHost({ folder, ...host }));
  const { result, shapes, files } = await performJob(findJob(job), options, lent);
  const file = format ? await files?.[format]() : undefined;
  for (const piece of file ?? []) await caller.ask("write", piece.slice());
  return { result, shapes: withShapes ? await shapes?.() : undefined, sidecars: file?.sidecars };
}
