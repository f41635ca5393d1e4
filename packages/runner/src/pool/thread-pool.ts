import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { AreaframeError, cancelledError, packError, unpackError } from "@areaframe/base";
import type { Piscina } from "piscina";
import type { Call, routines } from "./job-thread.ts";
import { type Answer, type Question, type Settled, serve } from "./messages.ts";
import { Turns } from "./turns.ts";

type Routines = typeof routines;

/** Run from source, as in unit tests, the pool still needs the built script. */
const script = new URL(
  import.meta.url.endsWith(".ts") ? "../../../../dist/job-thread.js" : "./job-thread.js",
  import.meta.url,
);

/** Threads that run the routines of job-thread.ts, one at a time each. They start when first needed. */
export class ThreadPool {
  readonly threads: number;
  private readonly turns: Turns;
  private piscina?: Promise<Piscina>;
  private isClosed = false;

  constructor(threads: number) {
    this.threads = threads;
    this.turns = new Turns(threads);
  }

  /** Runs a routine, which may call `services` on this thread. `signal` ends its thread, however busy. */
  async run<Name extends keyof Routines>(
    routine: Name,
    request: Parameters<Routines[Name]>[0],
    services: object,
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Routines[Name]>>> {
    const { port1: port, port2 } = new MessageChannel();
    const answer = async (question: Question): Promise<void> => {
      const settled = await serve(services, question).then(
        (value) => ({ value }),
        (error) => ({ error: packError(error) }),
      );
      if (question.id !== undefined) port.postMessage({ id: question.id, ...settled } satisfies Answer);
    };
    port.on("message", answer);
    try {
      const settled = await this.turns
        .take(() => this.send({ routine, request, port: port2 }, signal), signal)
        .catch((error) => Promise.reject(this.explain(error, signal)));
      // The outcome comes by another port, and may overtake the last messages.
      for (let got = receiveMessageOnPort(port); got; got = receiveMessageOnPort(port)) answer(got.message);
      if ("error" in settled) throw unpackError(settled.error);
      return settled.value as never;
    } finally {
      port.close();
    }
  }

  /** Ends every thread. What was running or waiting is cancelled. */
  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    await (await this.piscina)?.destroy();
  }

  private async send(call: Call, signal?: AbortSignal): Promise<Settled> {
    const piscina = this.isClosed ? undefined : await this.start();
    if (!piscina || this.isClosed) throw cancelledError();
    return piscina.run(call, { signal, transferList: [call.port] as never });
  }

  private start(): Promise<Piscina> {
    this.piscina ??= import("piscina").then(({ Piscina }) => {
      const piscina = new Piscina({
        filename: script.href,
        minThreads: 0,
        maxThreads: this.threads,
        idleTimeout: 600_000,
        // A thread that slept in Atomics.wait could not finish ending its helpers.
        atomics: "disabled",
        recordTiming: false,
        execArgv: [],
      });
      // A thread that fails while idle has no job to fail, and is replaced when next needed.
      return piscina.on("error", () => {});
    });
    return this.piscina;
  }

  private explain(error: NodeJS.ErrnoException, signal?: AbortSignal): Error {
    if (this.isClosed || signal?.aborted) return cancelledError();
    if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") return error;
    return new AreaframeError("limit", "The job ran out of memory. Divide it into smaller jobs.");
  }
}
