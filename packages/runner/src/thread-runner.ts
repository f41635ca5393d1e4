import { availableParallelism } from "node:os";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { doInTurn, type PackedError, unpackError } from "@areaframe/base";
import { inOrder, type PartedWork, preparePart, type TaskContext } from "@areaframe/jobs/framework/task";

/** What a thread is started with. It loads the task, and then waits on the port for its `PartOrder`. */
export interface PartThreadData {
  task: string;
  port: MessagePort;
}

/** `next` is the shared index of the first part that nobody has claimed. */
export interface PartOrder {
  shared: unknown;
  parts: readonly unknown[];
  next: Int32Array;
  /** The requests that the thread may have in flight. */
  lanes: number;
}

export type PartMessage = { index: number; output: unknown } | { error: PackedError };

interface Helper {
  task: string;
  worker: Worker;
  port: MessagePort;
}

/** Helpers that were started ahead of their work. They keep no process alive, and end if none comes. */
const waiting = new Set<Helper>();
const mostWaiting = 3;
const longestWait = 30_000;
/** The helpers share these, so that a machine of many cores does not flood a server. */
const helpersLanes = 8;

function startHelper(task: string): Helper {
  const { port1: port, port2 } = new MessageChannel();
  const workerData: PartThreadData = { task, port: port2 };
  const script = new URL("./part-thread.cjs", import.meta.url);
  return { task, port, worker: new Worker(script, { workerData, transferList: [port2], execArgv: [] }) };
}

function stopHelper({ worker, port }: Helper): void {
  port.close();
  void worker.terminate();
}

/** Has helpers load a task while the caller gets its work ready. */
export function startHelpersAhead(task: string, threads = availableParallelism()): void {
  while (waiting.size < Math.min(threads - 1, mostWaiting)) {
    const helper = startHelper(task);
    const dismiss = (): unknown => waiting.delete(helper) && stopHelper(helper);
    waiting.add(helper);
    helper.worker.on("error", dismiss).unref();
    setTimeout(dismiss, longestWait).unref();
  }
}

function takeHelper(task: string): Helper {
  const helper = [...waiting].find((candidate) => candidate.task === task) ?? startHelper(task);
  waiting.delete(helper);
  helper.worker.ref();
  return helper;
}

/**
 * Does the parts on this thread and on helpers, each claiming the next part when it is free.
 * This thread starts at once, so short work ends without waiting for a helper to load.
 */
export async function runPartsOnThreads(work: PartedWork, context: TaskContext): Promise<void> {
  const { task, shared, parts } = work;
  const mostHelpers = (work.threads ?? availableParallelism()) - 1;
  const next = new Int32Array(new SharedArrayBuffer(4));
  const outputs = inOrder(work.collect);
  const messages: PartMessage[] = [];
  let crash: unknown;
  let wake = (): void => {};

  const helpers = Array.from({ length: Math.min(mostHelpers, parts.length - 1) }, () =>
    takeHelper(task.name),
  );
  for (const { worker, port } of helpers) {
    port.on("message", (message: PartMessage) => {
      messages.push(message);
      wake();
    });
    worker.on("error", (error) => {
      crash = error;
      wake();
    });
  }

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
    const lanes = Math.max(2, Math.floor(helpersLanes / helpers.length));
    for (const { port } of helpers) port.postMessage({ shared, parts, next, lanes } satisfies PartOrder);
    const runPart = await preparePart(task, shared, context);
    let lastPause = performance.now();
    const deliver = async (output: unknown, index: number): Promise<void> => {
      outputs.accept(output, index);
      // Let signals, timers and a progress bar have their turn.
      if (performance.now() - lastPause > 50) {
        await new Promise(setImmediate);
        lastPause = performance.now();
      }
      takeMessages();
    };
    await doInTurn(runPart, parts, deliver, () => Atomics.add(next, 0, 1));
    for (takeMessages(); outputs.collected < parts.length; takeMessages()) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
  } finally {
    helpers.forEach(stopHelper);
  }
}
