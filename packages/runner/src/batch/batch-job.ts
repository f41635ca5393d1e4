import { type PackedError, packError } from "@areaframe/base";
import { findJob } from "@areaframe/jobs/framework/catalog";
import type { Host } from "@areaframe/jobs/framework/host";
import { runJob } from "@areaframe/jobs/framework/run-job";
import type { PartRunner } from "@areaframe/jobs/framework/task";
import { resultToJson } from "@areaframe/tables/write";
import { digestOpened } from "../file-digest.ts";
import type { Caller } from "../pool/messages.ts";
import { runPartsOnSpareThreads } from "./borrow-threads.ts";
import { bytesOf, digestOf } from "./plain-data.ts";
import { type Read, ReadLog } from "./read-log.ts";

export interface JobRequest {
  job: string;
  options: Record<string, unknown>;
  /** Where relative paths start. */
  folder: string;
}

/** A result as the text of its file. */
export interface Finished {
  json: string;
  seed?: number;
}

/** How work on a thread ended, and what it read on the way. */
export type Attempt<Value> = { reads: Read[] } & ({ value: Value } | { error: PackedError });

/** A cached value comes with the files that were read for it, as every job that uses it depends on them. */
export interface Cached {
  value: unknown;
  reads: Read[];
}

export interface CacheServices {
  claim(key: string): Promise<Cached | undefined>;
  fulfil(key: string, cached: Cached, bytes: number): void;
}

export async function attempt<Value>(log: ReadLog, work: () => Promise<Value>): Promise<Attempt<Value>> {
  try {
    return { value: await work(), reads: log.reads };
  } catch (error) {
    return { error: packError(error), reads: log.reads };
  }
}

/** Runs a job on this thread, with the batch's cache and a log of the files that it reads. */
export function runLoggedJob(
  { job, options, folder }: JobRequest,
  caller: Caller<CacheServices>,
  runParts: PartRunner,
): Promise<Attempt<Finished>> {
  const log = new ReadLog(folder);
  const cache: Host["cache"] = async (wanted, compute) => {
    const key = digestOf(wanted);
    const cached = await caller.ask("claim", key);
    if (cached) {
      for (const read of cached.reads) log.reads.push(read);
      return cached.value as never;
    }
    const readBefore = log.reads.length;
    const value = await compute();
    caller.tell("fulfil", key, { value, reads: log.reads.slice(readBefore) }, bytesOf(value));
    return value;
  };
  return attempt(log, async () => {
    const result = await runJob(findJob(job), options, {
      open: log.open,
      expand: log.expand,
      network: log.network,
      digest: digestOpened,
      cache,
      runParts,
    });
    return { json: resultToJson(result), seed: result.details.seed };
  });
}

/** Runs on a pool's thread: one job of a batch on one machine. */
export function runBatchJob(
  { spare, ...request }: JobRequest & { spare: Int32Array },
  caller: Caller<CacheServices>,
): Promise<Attempt<Finished>> {
  return runLoggedJob(request, caller, (work, context) => runPartsOnSpareThreads(work, context, spare));
}
