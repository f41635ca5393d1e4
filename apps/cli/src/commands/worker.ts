import { constants } from "node:os";
import { AreaframeError, printable, quote } from "@areaframe/base";
import { startWorker } from "@areaframe/runner";
import type { Command } from "commander";
import { signalEcho } from "../address-space.ts";

export function addWorkerCommand(program: Command): void {
  program
    .command("worker")
    .summary("do the work of batches on other machines")
    .description(
      "Take jobs, and parts of large ones, from a Redis queue that `batch --queue` fills. A worker must run the same version of areaframe as the batch, and see the same input files at the same paths.",
    )
    .requiredOption("--queue <URL>", "the Redis server, as redis://HOST:PORT")
    .option("--threads <N>", "the jobs or parts to run at once (default: one a core)", parseThreads)
    .action(async ({ queue, threads }: { queue: string; threads?: number }) => {
      const log = (message: string): void => console.error(printable(message));
      const signalled = new Promise<number>(onStopSignal);
      const worker = await startWorker({ queue, threads, log });
      const ending = await Promise.race([signalled, worker.failure]);
      if (ending instanceof Error) {
        await worker.close();
        throw ending;
      }
      log("Finishing the work in hand. Signal again to leave it to other workers.");
      await worker.close();
      log("Stopped.");
      // If Redis has gone, BullMQ's own connection would go on trying to reach it.
      process.exit(0);
    });
}

export function parseThreads(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 256) return Number(text);
  const message = `--threads cannot be ${quote(text)}. Give a whole number from 1 to 256.`;
  throw new AreaframeError("usage", message, { option: "threads" });
}

/** Calls `stop` at the first Ctrl-C or SIGTERM, with the usual exit code for it. A second ends the process. */
export function onStopSignal(stop: (exitCode: number) => void): void {
  let firstAt: number | undefined;
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.on(signal, () => {
      const exitCode = 128 + constants.signals[signal];
      if (firstAt === undefined) stop(exitCode);
      else if (performance.now() - firstAt >= signalEcho) process.exit(exitCode);
      firstAt ??= performance.now();
    });
  }
}
