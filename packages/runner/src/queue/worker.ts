import { availableParallelism } from "node:os";
import { version } from "@areaframe/jobs/framework/run-job";
import { BatchThreads } from "../batch/job-runner.ts";
import {
  connect,
  forbiddenError,
  isForbidden,
  parseQueueAddress,
  reasonOf,
  versionCheck,
} from "./connection.ts";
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
  /** Settles, with the reason, if the worker can do no work however long it waits. Close it then. */
  failure: Promise<Error>;
  /** Takes no more work, and ends when that in hand is done. */
  close(): Promise<void>;
}

/** The work is done on other threads, which leaves this one free to renew locks as short as this. */
const lockMilliseconds = 8000;
const millisecondsBetweenChecks = 2000;
const millisecondsToAnswer = 4000;
const millisecondsBetweenRepeats = 60_000;

/** Connects to a queue, and carries out the orders of any batch until it is closed. */
export async function startWorker(settings: WorkerSettings): Promise<QueueWorker> {
  const { queue, threads = availableParallelism(), log = () => {} } = settings;
  const address = parseQueueAddress(queue);
  const redis = await connect(address);
  const { Worker } = await import("bullmq");
  const desk = new OrderDesk(redis, new BatchThreads(threads), log);
  const worker = new Worker<Order>(queueName, (job) => desk.handle(job), {
    connection: redis,
    ...(await versionCheck(redis)),
    autorun: false,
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
  let fail = (_error: Error): void => {};
  const failure = new Promise<Error>((resolve) => {
    fail = resolve;
  });
  const said = { message: "", at: 0 };
  const trouble = (what: string, error: Error): void => {
    if (!isConnected || isClosing) return;
    if (isForbidden(error)) {
      isClosing = true;
      void worker.close(true).catch(() => {});
      fail(forbiddenError(address, error));
      return;
    }
    const message = `${what}: ${reasonOf(error)}.`;
    if (message === said.message && performance.now() - said.at < millisecondsBetweenRepeats) return;
    Object.assign(said, { message, at: performance.now() });
    log(message);
  };
  worker.on("error", (error) => trouble("Trouble with the queue", error));
  worker.on("failed", (_job, error) => trouble("Could not reply, so the work will be done again", error));
  redis.on("close", () => {
    if (isConnected && !isClosing) log(`Lost ${address.shown}; trying again every second.`);
    isConnected = false;
    giveUp();
  });
  redis.on("ready", () => {
    isConnected = true;
    log("Connected again.");
  });
  try {
    await worker.waitUntilReady();
    await redis.eval("return redis.call('exists', KEYS[1])", 1, worker.toKey("meta"));
  } catch (error) {
    isClosing = true;
    void worker.close(true).catch(() => {});
    redis.disconnect();
    throw forbiddenError(address, error);
  }
  worker.run().catch(fail);
  log(`areaframe ${version} is working for ${address.shown}, ${threads} at a time.`);
  return {
    failure,
    async close() {
      const hasFailed = isClosing;
      isClosing = true;
      // With Redis gone or silent there is nobody to hand work to, and BullMQ would wait for it for ever.
      let isAnswering = true;
      const watch = setInterval(() => {
        if (!isAnswering) giveUp();
        isAnswering = false;
        redis.ping().then(
          () => {
            isAnswering = true;
          },
          () => {},
        );
      }, millisecondsToAnswer);
      await new Promise<void>((resolve) => {
        giveUp = resolve;
        worker.close(!isConnected).then(resolve, resolve);
        if (!isConnected || hasFailed) resolve();
      });
      clearInterval(watch);
      await desk.pool.close();
      redis.disconnect();
    },
  };
}
