import { hostname } from "node:os";
import { AreaframeError, cancelledError, packError } from "@areaframe/base";
import { version } from "@areaframe/jobs/framework/run-job";
import type { Job } from "bullmq";
import type { Redis } from "ioredis";
import type { Attempt } from "../batch/batch-job.ts";
import { InputDigests } from "../batch/input-digests.ts";
import type { BatchThreads } from "../batch/job-runner.ts";
import { type Answer, batchKey, type Order, type Reply, repliesKey, secondsToLive } from "./protocol.ts";

const millisecondsBetweenChecks = 2000;
/** Work that has outlived this many workers is probably what ends them. */
const mostStalls = 5;

const name = `${hostname()} (process ${process.pid})`;

function textOf(reply: Reply): string {
  try {
    return JSON.stringify(reply);
  } catch {
    const error = packError(
      new AreaframeError("limit", "The result is too large for Redis. Run the job without --queue."),
    );
    return JSON.stringify({ order: reply.order, worker: name, inputs: [], error } satisfies Reply);
  }
}

/** Carries out orders on a pool of threads, and replies to each. */
export class OrderDesk {
  readonly pool: BatchThreads;
  private readonly redis: Redis;
  private readonly log: (message: string) => void;
  private readonly digests = new InputDigests();

  constructor(redis: Redis, pool: BatchThreads, log: (message: string) => void) {
    this.redis = redis;
    this.pool = pool;
    this.log = log;
  }

  async handle(job: Job<Order>): Promise<void> {
    const { redis } = this;
    const { batch } = job.data;
    const abandoned = new AbortController();
    const checkBatch = async (): Promise<void> => {
      if (!(await redis.exists(batchKey(batch)))) abandoned.abort();
    };
    await checkBatch();
    if (abandoned.signal.aborted) return;
    const watch = setInterval(() => checkBatch().catch(() => {}), millisecondsBetweenChecks);
    const outcome = await this.carryOut(job, abandoned.signal).catch((error) => ({
      error: packError(error),
      inputs: [],
    }));
    clearInterval(watch);
    if ("error" in outcome && outcome.error.code === "cancelled") {
      // Either nobody waits for the reply, or this worker is ending and the order must go to another.
      if (abandoned.signal.aborted) return;
      throw cancelledError();
    }
    if ("error" in outcome) this.log(`Failed: ${outcome.error.message}`);
    const reply: Reply = { order: job.id as string, worker: name, ...outcome };
    const key = repliesKey(batch);
    await Promise.all([redis.rpush(key, textOf(reply)), redis.expire(key, secondsToLive)]);
  }

  private async carryOut(job: Job<Order>, signal: AbortSignal): Promise<Answer> {
    const { batch, version: wanted, work } = job.data;
    if (wanted !== version) {
      const message = `The worker ${name} runs areaframe ${version} and the batch runs ${wanted}, so it refused the job. Install one version on every machine.`;
      throw new AreaframeError("usage", message, { option: "queue" });
    }
    if (job.stalledCounter >= mostStalls) {
      const message = `${mostStalls} workers were lost while they ran this job. Check that they have the memory for it.`;
      throw new AreaframeError("limit", message);
    }
    let ended: Attempt<unknown>;
    if (work.kind === "whole") {
      this.log(`Running ${work.job}.`);
      ended = await this.pool.withCache(batch, (cache) => this.pool.run("runWholeJob", work, cache, signal));
    } else {
      this.log(`Running part of ${work.task}.`);
      const shared = async (): Promise<Uint8Array> => {
        const bytes = await this.redis.hgetBuffer(batchKey(batch), work.shared);
        if (bytes) return bytes;
        throw new AreaframeError("input", "The job was withdrawn from the queue.");
      };
      ended = await this.pool.run("runGroup", work, { shared }, signal);
    }
    const { reads, ...outcome } = ended;
    return { ...outcome, inputs: await this.digests.ofReads(reads, work.folder) };
  }
}
