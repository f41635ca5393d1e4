import { availableParallelism } from "node:os";
import { version } from "@areaframe/jobs/framework/run-job";
import { BatchThreads } from "../batch/job-runner.ts";
import { connect, parseQueueAddress, reasonOf } from "./connection.ts";
import { OrderDesk } from "./order-desk.ts";
import { keyPrefix, type Order, queueName } from "./protocol.ts";

export interface WorkerSettings {
  /** The Redis server, as redis://HOST:PORT. */
  queue: string;
  /** How many orders run at once; by default one a core. */
  threads?: number;
  /** Told, in a sentence, of each thing that the worker does or meets. */
  log?(message: string): void;
}

export interface QueueWorker {
  /** Takes no more work, and ends when that in hand is done. */
  close(): Promise<void>;
}

/** The work is done on other threads, which leaves this one free to renew locks as short as this. */
const lockMilliseconds = 8000;
const millisecondsBetweenChecks = 2000;

/** Connects to a queue, and carries out the orders of any batch until it is closed. */
export async function startWorker(settings: WorkerSettings): Promise<QueueWorker> {
  const { queue, threads = availableParallelism(), log = () => {} } = settings;
  const address = parseQueueAddress(queue);
  const redis = await connect(address, true);
  const { Worker } = await import("bullmq");
  const desk = new OrderDesk(redis, new BatchThreads(threads), log);
  const worker = new Worker<Order>(queueName, (job) => desk.handle(job), {
    connection: redis,
    prefix: keyPrefix,
    concurrency: threads,
    lockDuration: lockMilliseconds,
    stalledInterval: millisecondsBetweenChecks,
    runRetryDelay: millisecondsBetweenChecks,
    // BullMQ would fail such an order with no reply, and leave its batch waiting.
    maxStalledCount: Number.MAX_SAFE_INTEGER,
  });
  let isConnected = true;
  let isClosing = false;
  let giveUp = (): void => {};
  worker.on("error", (error) => {
    if (isConnected && !isClosing) log(`Trouble with the queue: ${reasonOf(error)}.`);
  });
  worker.on("failed", (_job, error) =>
    log(`Could not reply, so the work will be done again: ${reasonOf(error)}.`),
  );
  redis.on("close", () => {
    if (isConnected && !isClosing) log(`Lost ${address.shown}; trying again every second.`);
    isConnected = false;
    giveUp();
  });
  redis.on("ready", () => {
    isConnected = true;
    log("Connected again.");
  });
  await worker.waitUntilReady();
  log(`areaframe ${version} is working for ${address.shown}, ${threads} at a time.`);
  return {
    async close() {
      isClosing = true;
      // With Redis gone there is nobody to hand work to, and BullMQ would wait for it for ever.
      await new Promise<void>((resolve) => {
        giveUp = resolve;
        worker.close(!isConnected).then(resolve, resolve);
        if (!isConnected) resolve();
      });
      await desk.pool.close();
      redis.disconnect();
    },
  };
}
