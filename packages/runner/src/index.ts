/** Every command imports this, so what only batches and workers need is loaded when it is called. */
import type { BatchFolder } from "./batch/read-folder.ts";
import type { BatchSettings, BatchSummary } from "./batch/settings.ts";
import type { QueueWorker, WorkerSettings } from "./queue/worker.ts";

export type { BatchFolder, BatchJob } from "./batch/read-folder.ts";
export type { BatchProgress, BatchSettings, BatchSummary } from "./batch/settings.ts";
export { fileHost } from "./file-host.ts";
export { fileError, isSameFile, openFile, readStandardInput, stampOf } from "./files.ts";
export { formatOfPath, refuseInputs, removeStale, savingAt, sidecarsOf } from "./made-files.ts";
export { fetchFile } from "./network.ts";
export { JobPool, type PoolJobSettings } from "./pool/job-pool.ts";
export { type NodeHostSettings, nodeHost, runJobOnNode } from "./run-on-node.ts";
export { checkWritable, type FileToSave, removeFile, saveFile, saveFiles, saveTemplates } from "./saving.ts";

/** Runs those jobs of a JSON Lines file whose results are missing or out of date. */
export async function runBatch(file: string, settings: BatchSettings): Promise<BatchSummary> {
  return (await import("./batch/run-batch.ts")).runBatch(file, settings);
}

/** Opens a folder that a batch wrote, or is writing. */
export async function readBatchFolder(folder: string): Promise<BatchFolder> {
  return (await import("./batch/read-folder.ts")).readBatchFolder(folder);
}

/** Connects to a queue, and does the work of batches until it is closed. */
export async function startWorker(settings: WorkerSettings): Promise<QueueWorker> {
  return (await import("./queue/worker.ts")).startWorker(settings);
}
