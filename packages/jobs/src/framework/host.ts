import type { Result, Source, SourceReference, Spool } from "@areaframe/base";
import type { FetchLimits, Network } from "@areaframe/base/remote";
import type { PartRunner } from "./task.ts";

export interface Progress {
  /** What is being done, such as "Counting". */
  label: string;
  done: number;
  total: number;
  /** What is counted, such as "pixels" or "replicates". */
  unit: string;
}

/** Ceilings below the product's own, for a host that serves others. Each is checked before the work starts. */
export interface Limits extends FetchLimits {
  /** Rows in a table or a result, or features in a polygon file. */
  rows?: number;
  /** Pixels decoded by one job. */
  pixels?: number;
  /** Bytes that a compressed file, or one block of a raster, unpacks to. */
  unpackedBytes?: number;
  /** Steps of simulation, enumeration and the like; a step is about one sampled unit, handled once. */
  work?: number;
  /** Bytes in the result as compact JSON, checked before it is copied or written. */
  resultBytes?: number;
}

/** What the place where a job runs lends it. With none of these, a job reads only what it was handed. */
export interface Host {
  /** Opens a path. Without it, a path is refused. */
  open?(path: string): Source;
  /** Reaches http(s) addresses. Without it, an address is refused. */
  network?: Network;
  /** The paths that a wildcard matches, in order. A path that is no wildcard, or that names a file, gives itself. */
  expand?(path: string): Promise<string[]>;
  /** The SHA-256 of a file that `open` gave, where the host has a quicker way than reading it in pieces. */
  digest?(reference: Extract<SourceReference, { path: string }>): Promise<string>;
  /** Runs a job by its name. `performJob` lends this, for the job that checks another. */
  runNamed?(
    job: string,
    options: Record<string, unknown>,
    threads: number | undefined,
    host: Host,
  ): Promise<Result>;
  /** Is told that a task will soon be run, so that threads can load it while the job reads its other inputs. */
  expectTask?(name: string, threads?: number): void;
  /** Spreads parted work over threads or machines. */
  runParts?: PartRunner;
  /** Returns what `compute` gave for an equal key before, if anything. Both survive a structured clone. */
  cache?<Value>(key: unknown, compute: () => Promise<Value>): Promise<Value>;
  /** Those of the job's own `formats` that will be asked for, so that it can make them in the pass that it makes anyway. */
  formats?: readonly string[];
  /** Where such a file waits to be saved. By default that is memory. */
  spool?(): Spool;
  onProgress?(progress: Progress): void;
  signal?: AbortSignal;
  limits?: Limits;
  /** Whether rows that a job gives in batches become objects only when `rows` is read. See `Run`. */
  defersRows?: boolean;
  /** Whether the result will be neither mapped nor kept whole, so that its `outlines` may be left empty. */
  skipsOutlines?: boolean;
  /** Whether no output will show the inputs' digests, so that they need not be computed. */
  skipsDigests?: boolean;
}
