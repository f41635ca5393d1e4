import { unpackError } from "@areaframe/base";
import { ThreadPool } from "../pool/thread-pool.ts";
import type { Attempt, Cached, CacheServices, Finished, JobRequest } from "./batch-job.ts";
import type { Input, InputDigests } from "./input-digests.ts";
import { SharedCache } from "./shared-cache.ts";

export interface Made extends Finished {
  inputs: Input[];
}

/** Where the jobs of a batch run: on this machine's threads, or through a queue. */
export interface JobRunner {
  /** How many jobs it is worth starting at once. */
  readonly width: number;
  /** Set when the runner itself has failed, and no further job can run. */
  readonly failure?: Error;
  run(request: JobRequest): Promise<Made>;
  /** Cancels what is running. */
  close(): Promise<void>;
}

const mostCachedBytes = 256 * 2 ** 20;

/** The threads of one machine, with the cache that their jobs share. */
export class BatchThreads extends ThreadPool {
  /** How many threads are neither computing nor lent as helpers. */
  readonly spare = new Int32Array(new SharedArrayBuffer(4)).fill(this.threads);
  private readonly cache = new SharedCache<Cached>(mostCachedBytes);

  /** Lends the cache to one job. Only jobs of one `scope` share values. A job that ends gives up its claims. */
  async withCache<Value>(scope: string, use: (services: CacheServices) => Promise<Value>): Promise<Value> {
    const claimed = new Set<string>();
    let hasEnded = false;
    const claim = async (key: string): Promise<Cached | undefined> => {
      const idle = this.cache.isBeingComputed(key) ? 1 : 0;
      Atomics.add(this.spare, 0, idle);
      const cached = await this.cache.claim(key);
      Atomics.sub(this.spare, 0, idle);
      if (!cached && hasEnded) this.cache.abandon(key);
      else if (!cached) claimed.add(key);
      return cached;
    };
    try {
      return await use({
        claim: (key) => claim(scope + key),
        fulfil: (key, cached, bytes) => {
          if (claimed.delete(scope + key)) this.cache.fulfil(scope + key, cached, bytes);
        },
      });
    } finally {
      hasEnded = true;
      for (const key of claimed) this.cache.abandon(key);
    }
  }
}

export async function madeFrom(
  ended: Attempt<Finished>,
  folder: string,
  digests: InputDigests,
): Promise<Made> {
  if ("error" in ended) throw unpackError(ended.error);
  return { ...ended.value, inputs: await digests.ofReads(ended.reads, folder) };
}

export function localRunner(threads: number, digests: InputDigests): JobRunner {
  const pool = new BatchThreads(threads);
  const { spare } = pool;
  let running = 0;
  return {
    // The next job waits in the pool while the last one's result is written, so no thread stands idle.
    width: 2 * threads,
    close: () => pool.close(),
    async run(request) {
      if (++running <= threads) Atomics.sub(spare, 0, 1);
      const ended = await pool
        .withCache("", (services) => pool.run("runBatchJob", { ...request, spare }, services))
        .finally(() => {
          if (running-- <= threads) Atomics.add(spare, 0, 1);
        });
      return madeFrom(ended, request.folder, digests);
    },
  };
}
