import type { Declaration, Details, JobKind, MadeFile, Result, RowBatches, Warn } from "@areaframe/base";
import type * as z from "zod";
import type { JobContext } from "./context.ts";
import type { Lead } from "./lead.ts";

/** A job's options by name, each made with schema/fields.ts. */
export type OptionShape = Record<string, z.ZodType>;

/** The options as a caller gives them. */
export type GivenOptions<Shape extends OptionShape> = z.input<z.ZodObject<Shape>>;

/** The options as a job receives them: checked, with defaults. */
export type Options<Shape extends OptionShape> = z.output<z.ZodObject<Shape>>;

/** A GeoJSON geometry in longitude and latitude for each row, or null for a row that has none. */
export type Shapes = ({ type: string; coordinates?: unknown[]; geometries?: unknown[] } | null)[];

/** What a job computes. `runJob` adds the warnings, options and version to make a result. */
export type Outcome<Row, Extra, Rows = Row[]> = {
  rows: Rows;
  details: Pick<Details, "summary" | "recommended" | "seed"> & Extra;
  /** The meaning of every flag that the rows may carry. */
  flags?: Record<string, string>;
} & ([Row] extends [{ estimator: string }] ? unknown : Extras);

/** Estimates are mapped on their areas' polygons. Other rows may be places themselves, or come with files. */
interface Extras {
  /** For a job with `hasShapes`. It is called only for GeoJSON or KML, and may refuse with the remedy. */
  shapes?: () => Promise<Shapes>;
  /** For a job with `formats`: what makes the bytes of each. It is called only if that format is asked for. */
  files?: Record<string, () => Promise<MadeFile>>;
}

/** A result, and beside it what JSON cannot hold. A result that was saved is a run with nothing else. */
export interface Run extends Extras {
  result: Result;
  /** With the host's `defersRows`: the result's rows, in a form that can be streamed. */
  batches?: RowBatches;
}

/** Finds the names of areas. One that has none is left out, with a warning, by default the job's own. */
export type AreaNamer = (areas: string[], warn?: Warn) => Map<string, string>;

export interface Example {
  title: string;
  /** Inputs are paths from the root of the package, under examples/. */
  options: Record<string, unknown>;
}

/** The one definition of a job, from which flags, help, routes, batch lines and forms are derived. */
export interface Job<Shape extends OptionShape = OptionShape, Row = unknown, Extra = unknown>
  extends Declaration {
  /** The command's words, such as "estimate small-area". Nothing decides by them: see `Declaration`. */
  name: string;
  /** Lists of jobs show the lowest first. */
  order: number;
  /** One line, for lists. */
  summary: string;
  /** A paragraph, for `--help`. */
  description: string;
  /** The input option that the command line takes without a flag. */
  argument: string;
  options: Shape;
  /** The options that most users need, besides the required ones. Front ends fold the rest away. Without it, none is folded. */
  usual?: readonly string[];
  /** For an option, the others that must be given with it. */
  needs?: Record<string, readonly string[]>;
  /** An input whose every row and column the result repeats, so that its CSV may be saved over it. */
  updates?: string;
  /** Whether each row is a place, which its outcome's `shapes` gives. */
  hasShapes?: boolean;
  /** Endings beyond the usual ones that `--out` takes, such as "tif", which its outcome's `files` gives. */
  formats?: readonly string[];
  /** For a job whose whole result must be kept beside its rows, as the design that later jobs read. */
  design?: {
    /** Where it is saved, given the first output. */
    pathOf(output: string): string;
    /** The lines that say what to do with it. */
    adviceOn(result: Result, outputs: readonly string[], path: string): string[];
  };
  /** Whether a result is itself a finding of failure, for the command's exit code. */
  failed?(details: Extra): boolean;
  /** The jobs that its result leads to, the likeliest first. */
  leads?: readonly Lead[];
  /** For a job that can follow any job of a kind: the lead that each of those gains. */
  follows?: { kind: JobKind; lead: Omit<Lead, "job"> };
  examples: Example[];
  /** Imports the code that does the work, so that listing and checking jobs stays quick. */
  load(): Promise<{
    /** `namer` comes with `--area-name`, for a summary that names areas. The rows get their names afterwards. */
    run(
      options: Options<Shape>,
      context: JobContext,
      namer?: AreaNamer,
    ): Promise<Outcome<Row, Extra, Row[] | RowBatches<Row>>>;
  }>;
}

export type ResultOf<J> = J extends Job<infer _Shape, infer Row, infer Extra> ? Result<Row, Extra> : never;
