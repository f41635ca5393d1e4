import { AreaframeError, unpackError } from "@areaframe/base";
import type { JobRequest } from "../batch/batch-job.ts";
import { type Input, type InputDigests, nameOfInput } from "../batch/input-digests.ts";
import { BatchThreads, type JobRunner, type Made, madeFrom } from "../batch/job-runner.ts";
import { parseQueueAddress } from "./connection.ts";
import type { Reply, WholeValue } from "./protocol.ts";
import { QueueClient } from "./queue-client.ts";
import type { SplitServices } from "./routines.ts";

export interface QueueSettings {
  /** The Redis server, as redis://HOST:PORT. */
  address: string;
  /** About how long one group of parts should take a worker. */
  groupSeconds?: number;
  /** How long Redis may take to answer before the batch gives up. */
  secondsToAnswer?: number;
}

/** Offers each job whole to the workers. One that is handed back as large runs here, with its parts on them. */
export class QueueRunner implements JobRunner {
  /** Enough orders to keep a large cluster busy. */
  readonly width = 1024;
  private readonly client: QueueClient;
  private readonly pool: BatchThreads;
  private readonly digests: InputDigests;
  private readonly groupSeconds: number;

  private constructor(client: QueueClient, threads: number, digests: InputDigests, groupSeconds: number) {
    this.client = client;
    this.pool = new BatchThreads(threads);
    this.digests = digests;
    this.groupSeconds = groupSeconds;
  }

  static async open(
    { address, groupSeconds = 0.5, secondsToAnswer = 30 }: QueueSettings,
    threads: number,
    digests: InputDigests,
    onWarning: (message: string) => void = () => {},
  ): Promise<QueueRunner> {
    const client = await QueueClient.open(parseQueueAddress(address), secondsToAnswer, onWarning);
    return new QueueRunner(client, threads, digests, groupSeconds);
  }

  get failure(): Error | undefined {
    return this.client.failure;
  }

  async run(request: JobRequest): Promise<Made> {
    const { groupSeconds } = this;
    const [{ reply }] = await this.client.send([{ kind: "whole", groupSeconds, ...request }]);
    const { value, inputs } = await this.accept<WholeValue>(reply, request.folder);
    if ("json" in value) return { ...value, inputs };
    return this.runSplit(request, Math.max(1, Math.round(groupSeconds / value.secondsPerPart)));
  }

  async close(): Promise<void> {
    await Promise.all([this.client.close(), this.pool.close()]);
  }

  private async runSplit(request: JobRequest, partsPerGroup: number): Promise<Made> {
    const { client, pool } = this;
    const { folder } = request;
    const replies = new Map<string, Promise<Reply>>();
    const sharedNames: string[] = [];
    const services: SplitServices = {
      async send(task, bytes, groups) {
        const shared = await client.share(bytes);
        sharedNames.push(shared);
        const sent = await client.send(
          groups.map((parts) => ({ kind: "group", folder, task, shared, parts })),
        );
        for (const { order, reply } of sent) replies.set(order, reply);
        return sent.map(({ order }) => order);
      },
      outputsOf: async (order) => {
        const { value } = await this.accept<string>(replies.get(order) as Promise<Reply>, folder);
        replies.delete(order);
        return value;
      },
    };
    try {
      const ended = await pool.withCache("", (cache) =>
        pool.run("runSplitJob", { ...request, partsPerGroup }, { ...cache, ...services }),
      );
      return await madeFrom(ended, folder, this.digests);
    } finally {
      await client.withdraw([...replies.keys()], sharedNames);
    }
  }

  /** A worker's answer, or even its error, counts only if it read the very bytes that this machine sees. */
  private async accept<Value>(
    coming: Promise<Reply>,
    folder: string,
  ): Promise<{ value: Value; inputs: Input[] }> {
    const reply = (await coming) as Reply<Value>;
    const changed = await this.digests.findChanged(reply.inputs, folder);
    if (changed) {
      const file = nameOfInput(changed);
      const sight = changed.sha256 === null ? `cannot see ${file}` : `sees other contents in ${file}`;
      const remedy = changed.address
        ? "Check that every machine reaches that address, and that the file is not being replaced"
        : `Give every machine the same files at the same paths (here ${folder})`;
      const message = `The worker ${reply.worker} ${sight}, so its answer was refused. ${remedy}, and run the batch again.`;
      throw new AreaframeError("input", message, { file });
    }
    if ("error" in reply) throw unpackError(reply.error);
    return reply;
  }
}
