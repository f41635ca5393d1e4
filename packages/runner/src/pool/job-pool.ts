import { availableParallelism } from "node:os";
import type { Host, Progress } from "@areaframe/jobs/framework/host";
import type { Run } from "@areaframe/jobs/framework/job";
import { ThreadPool } from "./thread-pool.ts";

export interface PoolJobSettings extends Pick<Host, "limits" | "onProgress" | "signal"> {
  /** Lets the job open paths, relative ones starting here. Without it, every path is refused. */
  folder?: string;
  /** Without `folder`, lets the job open the addresses under these prefixes. With it, any may be opened. */
  allowUrl?: readonly string[];
  /** Lets a count or a simulation start further threads, as many as its `threads` option says. */
  helperThreads?: boolean;
  /** Brings the rows' shapes back with the result, so that a layer needs no second run. */
  withShapes?: boolean;
}

/** Runs whole jobs on other threads, so that this one stays free to answer requests or keys. */
export class JobPool {
  private readonly pool: ThreadPool;

  /** `threads` jobs run at once, by default one a core; the rest wait their turn. */
  constructor({ threads = availableParallelism() }: { threads?: number } = {}) {
    this.pool = new ThreadPool(threads);
  }

  /**
   * Runs the job of this name, on a copy of `options`. It fails as `performJob` would, and with the code
   * `cancelled` as soon as `signal` aborts, which also ends the job's thread and its helpers.
   */
  async run(job: string, options: unknown, settings: PoolJobSettings = {}): Promise<Run> {
    const { folder, allowUrl, helperThreads, limits, onProgress, signal, withShapes } = settings;
    const services = { progress: (progress: Progress): void => onProgress?.(progress) };
    const request = { job, options, folder, allowUrl, helperThreads, limits, withShapes };
    const { result, shapes } = await this.pool.run("runPooledJob", request, services, signal);
    return { result, shapes: shapes && (async () => shapes) };
  }

  /** Cancels whatever is running or waiting, and ends the threads. */
  close(): Promise<void> {
    return this.pool.close();
  }
}
