import { availableParallelism } from "node:os";
import { AreaframeError, memorySpool, type Result } from "@areaframe/base";
import type { Host, Progress } from "@areaframe/jobs/framework/host";
import type { Run } from "@areaframe/jobs/framework/job";
import { diskSpool, formatOfPath } from "../made-files.ts";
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
  /** One of the job's own formats, whose file is brought back with the result. */
  format?: string;
  /** Where that file will be saved. It then waits on that disk, and not in memory. */
  destination?: string;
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
    const { folder, allowUrl, helperThreads, limits, onProgress, signal, withShapes, format, destination } =
      settings;
    const spool = destination ? diskSpool(destination) : memorySpool();
    const services = { progress: (progress: Progress): void => onProgress?.(progress), write: spool.write };
    const request = {
      job,
      options,
      folder,
      allowUrl,
      helperThreads,
      limits,
      withShapes,
      format,
      destination,
    };
    const { result, shapes, sidecars } = await this.pool.run("runPooledJob", request, services, signal);
    const file = { sidecars, [Symbol.iterator]: () => spool.pieces()[Symbol.iterator]() };
    const files = format ? { [format]: async () => file } : undefined;
    return { result, shapes: shapes && (async () => shapes), files };
  }

  /** Runs a result's job again for the file that will be saved at `destination`, since a result does not hold it. */
  async remake(
    result: Result,
    options: unknown,
    folder: string,
    destination: string,
    signal?: AbortSignal,
  ): Promise<Run> {
    const settings = { folder, helperThreads: true, format: formatOfPath(destination), destination, signal };
    const run = await this.run(result.job, options, settings);
    const [now, then] = [run.result, result].map(({ rows, details }) =>
      JSON.stringify([rows, details.inputs?.map(({ sha256 }) => sha256)]),
    );
    if (now === then) return run;
    throw new AreaframeError(
      "input",
      "The inputs have changed since this result was made. Run the job again.",
    );
  }

  /** Cancels whatever is running or waiting, and ends the threads. */
  close(): Promise<void> {
    return this.pool.close();
  }
}
