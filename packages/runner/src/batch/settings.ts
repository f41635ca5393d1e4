/** What a batch is told, and what it reports. */
import type { QueueSettings } from "../queue/queue-runner.ts";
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
  /** The path of the combined table. */
  combined: string;
  /** Whether the signal stopped the run with jobs left to do. */
  isCancelled: boolean;
}

export interface BatchSettings {
  /** The folder for the results. */
  out: string;
  /** How many jobs run at once on this machine; by default one a core. */
  threads?: number;
  /** Also writes each result that can be mapped in this format. */
  layers?: "geojson" | "kml" | "tif";
  /** Sends the jobs to workers, in place of running them here. */
  queue?: QueueSettings;
  /** Called once it is known what must be done, and then after each job. */
  onProgress?(progress: BatchProgress): void;
  /** Told what the user should know but is no job's failure. */
  onWarning?(message: string): void;
  /** Stops the jobs that are running. Those that have ended are kept, and the next run goes on from there. */
  signal?: AbortSignal;
}
