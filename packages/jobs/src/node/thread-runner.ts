import { availableParallelism } from "node:os";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { type PackedError, unpackError } from "@areaframe/base";
import { inOrder, type PartedWork, type TaskContext } from "../task.ts";

/** What a thread is started with. `next` is the shared index of the first part that nobody has claimed. */
export interface PartThreadData {
  task: string;
  shared: unknown;
  parts: readonly unknown[];
  next: Int32Array;
  port: MessagePort;
}

export type PartMessage = { index: number; output: unknown } | { error: PackedError };

/**
 * Does the parts on this thread and on helpers, each claiming the next part when it is free.
 * This thread starts at once, so short work ends without waiting for a helper to load.
 */
export async function runPartsOnThreads(work: PartedWork, context: TaskContext): Promise<void> {
  const { task, shared, parts } = work;
  const next = new Int32Array(new SharedArrayBuffer(4));
  const outputs = inOrder(work.collect);
  const messages: PartMessage[] = [];
  let crash: unknown;
  let wake = (): void => {};

  const threads = Math.min(work.threads ?? availableParallelism(), parts.length);
  const helpers = Array.from({ length: Math.max(0, threads - 1) }, () => {
    const { port1: port, port2 } = new MessageChannel();
    const workerData: PartThreadData = { task: task.name, shared, parts, next, port: port2 };
    const script = new URL("./part-thread.js", import.meta.url);
    const worker = new Worker(script, { workerData, transferList: [port2], execArgv: [] });
    port.on("message", (message: PartMessage) => {
      messages.push(message);
      wake();
    });
    worker.on("error", (error) => {
      crash = error;
      wake();
    });
    return { worker, port };
  });

  function takeMessages(): void {
    if (crash) throw crash;
    for (const { port } of helpers) {
      for (let got = receiveMessageOnPort(port); got; got = receiveMessageOnPort(port))
        messages.push(got.message);
    }
    for (const message of messages.splice(0)) {
      if ("error" in message) throw unpackError(message.error);
      outputs.accept(message.output, message.index);
    }
  }

  try {
    const runPart = await task.prepare(shared, context);
    let lastPause = performance.now();
    for (let index = Atomics.add(next, 0, 1); index < parts.length; index = Atomics.add(next, 0, 1)) {
      outputs.accept(runPart(parts[index]), index);
      // Let signals, timers and a progress bar have their turn.
      if (performance.now() - lastPause > 50) {
        await new Promise(setImmediate);
        lastPause = performance.now();
      }
      takeMessages();
    }
    for (takeMessages(); outputs.collected < parts.length; takeMessages()) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
  } finally {
    for (const { worker, port } of helpers) {
      port.close();
      void worker.terminate();
    }
  }
}
