import { availableParallelism } from "node:os";
import { dirname, resolve } from "node:path";
import { QueueRunner, type QueueSettings } from "../queue/queue-runner.ts";
import { readBatchFile } from "./batch-file.ts";
import { BatchRun } from "./batch-run.ts";
import { FolderWriter } from "./folder-writer.ts";
import { InputDigests } from "./input-digests.ts";
import { localRunner } from "./job-runner.ts";
import type { BatchJob } from "./read-folder.ts";

export interface BatchProgress {
  /** The lines of the batch file, blank ones apart. */
  total: number;
  /** Jobs that this run has computed. */
  done: number;
  /** Jobs whose results were already up to date. */
  skipped: number;
  failed: number;
  failures: BatchJob[];
}

export interface BatchSummary extends BatchProgress {
  /** The ids of the jobs whose results carry warnings. */
  warned: string[];
  /** Whether the signal stopped the run with jobs left to do. */
  isCancelled: boolean;
}

export interface BatchSettings {
  /** The folder for the results. */
  out: string;
  /** How many jobs run at once on this machine; by default one a core. */
  threads?: number;
  /** Sends the jobs to workers, in place of running them here. */
  queue?: QueueSettings;
  /** Called once it is known what must be done, and then after each job. */
  onProgress?(progress: BatchProgress): void;
  /** Told what the user should know but is no job's failure. */
  onWarning?(message: string): void;
  /** Stops the jobs that are running. Those that have ended are kept, and the next run goes on from there. */
  signal?: AbortSignal;
}

/**
 * Runs the jobs of a JSON Lines file whose results are missing from the folder or out of date.
 * Jobs that fail are listed in the summary; it throws only if the file, the folder or the queue cannot be used.
 */
export async function runBatch(file: string, settings: BatchSettings): Promise<BatchSummary> {
  const { out, threads = availableParallelism(), queue, onWarning, signal } = settings;
  const lines = readBatchFile(file);
  const digests = new InputDigests();
  const runner = queue
    ? await QueueRunner.open(queue, threads, digests, onWarning)
    : localRunner(threads, digests);
  const stop = (): void => void runner.close();
  signal?.addEventListener("abort", stop);
  let writer: FolderWriter | undefined;
  try {
    writer = await FolderWriter.open(out);
    return await new BatchRun(lines, {
      ...settings,
      folder: resolve(dirname(file)),
      writer,
      digests,
      runner,
    }).run();
  } finally {
    signal?.removeEventListener("abort", stop);
    writer?.close();
    await runner.close();
  }
}
