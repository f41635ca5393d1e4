import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { AreaframeError, type PackedError, type Result } from "@areaframe/base";
import { openResult } from "@areaframe/jobs/framework/saved-result";
import { openFile } from "../files.ts";
import { isLocked } from "./folder-lock.ts";
import { isJobId } from "./job-id.ts";

/** The version of a batch folder's layout. Raise it only with a way to open the older ones. */
export const batchFormat = 1;

export const folderEntries = {
  index: "batch.json",
  combined: "combined.csv",
  results: "results",
  provenance: "provenance",
  superseded: "superseded",
} as const;

/** One line of the batch file, as the latest run left it. A line too faulty to tell has no `id` or `job`. */
export interface BatchJob {
  line: number;
  id: string | null;
  job: string | null;
  /** `pending`: it is running or waiting, or the run was stopped before it ended. */
  state: "done" | "failed" | "pending";
  /** Why it failed. With no `code`, the fault is areaframe's. */
  error?: PackedError;
}

export interface BatchFolder {
  jobs: BatchJob[];
  /** Whether a run is writing to the folder now. */
  isRunning: boolean;
  /** The result of a job that is done. */
  result(id: string): Result;
}

export function resultPath(folder: string, id: string): string {
  return join(folder, folderEntries.results, `${id}.json`);
}

/** The contents of a JSON file, or `undefined` if it is missing or damaged. */
export function readJson<Value>(path: string): Partial<Value> | undefined {
  try {
    return JSON.parse(readFileSync(path, "utf8")) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The jobs that the folder's index lists, if it has a sound one. It throws if a later release wrote it. */
export function readIndex(folder: string): BatchJob[] | undefined {
  const file = join(folder, folderEntries.index);
  const { format, jobs } = readJson<{ format: number; jobs: BatchJob[] }>(file) ?? {};
  if (typeof format !== "number") return undefined;
  if (format > batchFormat) {
    const message = `${folder} has format ${format}, and this areaframe reads formats up to ${batchFormat}. Upgrade areaframe.`;
    throw new AreaframeError("input", message, { file });
  }
  return Array.isArray(jobs) && jobs.every((job) => job?.id === null || isJobId(job?.id)) ? jobs : undefined;
}

export function readResult(folder: string, id: string): Result {
  return openResult(openFile(resultPath(folder, id)));
}

/** Opens a folder that a batch wrote, or is writing. Call it again to see what has happened since. */
export function readBatchFolder(folder: string): BatchFolder {
  const listed = readIndex(folder);
  if (!listed) {
    const message = `${folder} has no ${folderEntries.index} that lists jobs. Give the folder that a batch wrote to, or run the batch again.`;
    throw new AreaframeError("input", message, { file: folder });
  }
  // The index may lag behind the results, which are only ever there while they are current.
  const jobs = listed.map((job): BatchJob => {
    if (job.error || job.id === null) return { ...job, state: "failed" };
    return { ...job, state: existsSync(resultPath(folder, job.id)) ? "done" : "pending" };
  });
  return {
    jobs,
    isRunning: isLocked(folder),
    result(id) {
      if (jobs.some((job) => job.id === id && job.state === "done")) return readResult(folder, id);
      throw new AreaframeError("input", `${folder} holds no result of the job ${id}.`, { file: folder });
    },
  };
}
