import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { AreaframeError, cancelledError } from "@areaframe/base";
import { version } from "@areaframe/jobs/framework/run-job";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import {
  connect,
  forbiddenError,
  isForbidden,
  type QueueAddress,
  reasonOf,
  versionCheck,
} from "./connection.ts";
import {
  batchKey,
  keyPrefix,
  type Order,
  queueName,
  type Reply,
  repliesKey,
  secondsToLive,
} from "./protocol.ts";

export interface Sent {
  order: string;
  reply: Promise<Reply>;
}

interface Links {
  redis: Redis;
  /** A second connection, which does nothing but wait for replies. */
  listener: Redis;
  queue: Queue<Order>;
}

const millisecondsBetweenBeats = 1000;
/** What is left in Redis after this long expires by itself. */
const millisecondsToTidy = 3000;
/** A worker renews its mark within a few beats. */
const mostBeatsUnmarked = 5;
/** Redis takes no longer value. */
const mostSharedBytes = 512 * 2 ** 20;

/** A batch's end of the queue. A lost connection may have lost orders, so it ends the batch, and a rerun resumes. */
export class QueueClient {
  failure?: Error;
  private readonly batch = randomUUID();
  private readonly shown: string;
  private readonly links: Links;
  private readonly onWarning: (message: string) => void;
  private readonly waiting = new Map<string, { resolve(reply: Reply): void; reject(error: Error): void }>();
  private heartbeat?: NodeJS.Timeout;
  private closing?: Promise<void>;
  private hadWorkers = true;
  private beatsUnmarked = 0;
  private issued = 0;

  private constructor(shown: string, links: Links, onWarning: (message: string) => void) {
    this.shown = shown;
    this.links = links;
    this.onWarning = onWarning;
  }

  static async open(
    address: QueueAddress,
    secondsToAnswer: number,
    onWarning: (message: string) => void,
  ): Promise<QueueClient> {
    const redis = await connect(address, secondsToAnswer);
    const listener = await connect(address, secondsToAnswer).catch((error) => {
      redis.disconnect();
      throw error;
    });
    const { Queue } = await import("bullmq");
    const queue = new Queue<Order>(queueName, {
      connection: redis,
      ...(await versionCheck(redis)),
      prefix: keyPrefix,
      streams: { events: { maxLen: 0 } },
      // To BullMQ an order fails only if no reply could be sent, so it is tried until one is.
      defaultJobOptions: { removeOnComplete: true, attempts: Number.MAX_SAFE_INTEGER, backoff: 2000 },
    });
    const client = new QueueClient(address.shown, { redis, listener, queue }, onWarning);
    queue.on("error", (error) => client.fail(error));
    await client.start().catch(async (error) => {
      await client.close();
      throw error;
    });
    return client;
  }

  /** Stores the data that the groups of one task share, and returns the name by which workers fetch it. */
  async share(bytes: Uint8Array): Promise<string> {
    if (bytes.length >= mostSharedBytes) {
      throw new AreaframeError(
        "limit",
        "The job's data pass the 512 MB that Redis takes. Run it without --queue.",
      );
    }
    const name = this.nextName();
    const value = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const key = batchKey(this.batch);
    await this.guarded(() =>
      this.links.redis.multi().hset(key, name, value).expire(key, secondsToLive).exec(),
    );
    return name;
  }

  async send(works: Order["work"][]): Promise<Sent[]> {
    const sent = works.map((): Sent => {
      const order = this.nextName();
      const reply = new Promise<Reply>((resolve, reject) => this.waiting.set(order, { resolve, reject }));
      // Replies are awaited in turn, and those after a failure never are.
      reply.catch(() => {});
      return { order, reply };
    });
    const entries = works.map((work, i) => ({
      name: work.kind,
      data: { batch: this.batch, version, work },
      opts: { jobId: sent[i].order },
    }));
    await this.guarded(() => this.links.queue.addBulk(entries));
    return sent;
  }

  /** Takes back those of these orders that are unanswered, and drops the data that they shared. */
  async withdraw(orders: string[], shared: string[]): Promise<void> {
    const { redis, queue } = this.links;
    const unanswered = orders.filter((order) => this.waiting.has(order));
    for (const order of unanswered) {
      this.waiting.get(order)?.reject(this.failure ?? cancelledError());
      this.waiting.delete(order);
    }
    // Whatever cannot be removed now expires, or is dropped by the worker that takes it.
    await Promise.allSettled([
      ...unanswered.map((order) => queue.remove(order)),
      ...shared.map((name) => redis.hdel(batchKey(this.batch), name)),
    ]);
  }

  close(): Promise<void> {
    this.closing ??= (async () => {
      const { redis, listener, queue } = this.links;
      clearInterval(this.heartbeat);
      listener.disconnect();
      if (this.failure) redis.disconnect();
      const deleted = redis.del(batchKey(this.batch), repliesKey(this.batch));
      const tidied = Promise.allSettled([deleted, this.withdraw([...this.waiting.keys()], [])]).then(() =>
        queue.close().catch(() => {}),
      );
      await Promise.race([tidied, sleep(millisecondsToTidy, undefined, { ref: false })]);
      redis.disconnect();
    })();
    return this.closing;
  }

  private nextName(): string {
    return `${this.batch}-${++this.issued}`;
  }

  private async start(): Promise<void> {
    const { redis, queue } = this.links;
    const key = batchKey(this.batch);
    await this.guarded(() => queue.waitUntilReady());
    await this.guarded(() => redis.multi().hset(key, "version", version).expire(key, secondsToLive).exec());
    this.heartbeat = setInterval(
      () => this.beat().catch((error) => this.fail(error)),
      millisecondsBetweenBeats,
    );
    this.listen().catch((error) => this.fail(error));
  }

  private async listen(): Promise<void> {
    while (!this.closing) {
      const popped = await this.links.listener.blpop(repliesKey(this.batch), 1);
      if (!popped) continue;
      const reply: Reply = JSON.parse(popped[1]);
      this.waiting.get(reply.order)?.resolve(reply);
      this.waiting.delete(reply.order);
    }
  }

  private async beat(): Promise<void> {
    const { redis } = this.links;
    const key = batchKey(this.batch);
    const [isAlive] = await Promise.all([redis.hexists(key, "version"), redis.expire(key, secondsToLive)]);
    if (!isAlive) throw new Error("the batch's keys have expired or been deleted");
    if (!this.waiting.size) return;
    const hasWorkers = await this.hasWorkers();
    if (this.hadWorkers && !hasWorkers) {
      this.onWarning(
        `No worker is connected, so the jobs are waiting. Start one: areaframe worker --queue ${this.shown}`,
      );
    }
    this.hadWorkers = hasWorkers;
  }

  /** The list of clients covers every database. Where it is forbidden, the mark of BullMQ's check for stalls serves. */
  private async hasWorkers(): Promise<boolean> {
    const { redis, queue } = this.links;
    const workers = await queue.getWorkers().catch(() => undefined);
    if (workers?.every(({ db }) => db !== undefined))
      return workers.some(({ db }) => Number(db) === redis.options.db);
    this.beatsUnmarked = (await redis.exists(queue.toKey("stalled-check"))) ? 0 : this.beatsUnmarked + 1;
    return this.beatsUnmarked < mostBeatsUnmarked;
  }

  private async guarded<Value>(command: () => Promise<Value>): Promise<Value> {
    try {
      if (!this.closing) return await command();
    } catch (error) {
      this.fail(error);
    }
    throw this.failure ?? cancelledError();
  }

  private fail(error: unknown): void {
    if (this.closing) return;
    const message = `Lost the queue at ${this.shown}: ${reasonOf(error)}. Finished results are kept; run the batch again to go on.`;
    this.failure = isForbidden(error)
      ? forbiddenError({ shown: this.shown }, error)
      : new AreaframeError("input", message, { option: "queue" });
    void this.close();
  }
}
