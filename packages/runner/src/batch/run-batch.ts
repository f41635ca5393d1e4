import { availableParallelism } from "node:os";
import { dirname, resolve } from "node:path";
import { QueueRunner } from "../queue/queue-runner.ts";
import { readBatchFile } from "./batch-file.ts";
import { BatchRun } from "./batch-run.ts";
import { FolderWriter } from "./folder-writer.ts";
import { InputDigests } from "./input-digests.ts";
import { localRunner } from "./job-runner.ts";
import { mapPathOf } from "./maps.ts";
import type { BatchSettings, BatchSummary } from "./settings.ts";

/**
 * Runs the jobs of a JSON Lines file whose results are missing from the folder or out of date.
 * Jobs that fail are listed in the summary; it throws only if the file, the folder or the queue cannot be used.
 */
export async function runBatch(file: string, settings: BatchSettings): Promise<BatchSummary> {
  const { out, threads = availableParallelism(), queue, onWarning, signal } = settings;
  const lines = readBatchFile(file);
  const paths = new Set(lines.flatMap((line) => ("paths" in line ? line.paths : [])));
  const digests = new InputDigests(paths, signal);
  const runner = queue
    ? await QueueRunner.open(queue, threads, digests, onWarning)
    : localRunner(threads, digests);
  const stop = (): void => void runner.close();
  signal?.addEventListener("abort", stop);
  let writer: FolderWriter | undefined;
  try {
    const folder = resolve(dirname(file));
    // A map that one line makes for another is the batch's own to replace.
    const maps = new Set(lines.map((line) => ("paths" in line ? mapPathOf(out, line) : undefined)));
    const inputs = [resolve(file), ...Array.from(paths, (path) => resolve(folder, path))].filter(
      (path) => !maps.has(path),
    );
    writer = await FolderWriter.open(out, { inputs, onWarning });
    return await new BatchRun(lines, {
      ...settings,
      folder,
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
