/** The jobs that a result leads to, and what each takes from it. It is plain JSON, so that a page can be sent it. */
import type { JobKind } from "@areaframe/base";

/** One value of a finished job, or a fixed one. It may be lacking. */
export type Source = (
  | { value: string | boolean }
  /** What an option was given; with `is`, only if it was given that. */
  | { option: string; is?: string }
  /** An option as it is recorded in the saved result that the input `within` was given. */
  | { recorded: string; within: string }
  /** A field of the details, unless it is 0. */
  | { detail: string }
  /** Whether there are any rows. */
  | { rows: true }
  /** The rows' values in a column; with `by`, each after its name in that column, as in `north=40,south=25`. */
  | { column: string; by?: string }
  /** The result as a file with this ending. */
  | { saved: string }
  /** Every file that the job was given. */
  | { inputs: true }
  /** A file that only the user has, by what it is. */
  | { awaited: string }
) & {
  /** In place of the finished job, the latest one of this kind among those that led to it since the round before. */
  from?: JobKind;
} & Condition;

export interface Condition {
  /** Each of these must have a value. */
  when?: Source[];
  /** This must have none. */
  unless?: Source;
}

export interface Lead extends Condition {
  /** The next job's name. */
  job: string;
  label: string;
  /** What is left for the user to do there. */
  advice: string;
  /** Whether the rows must have shapes. */
  needsShapes?: boolean;
  /** The next job's options. Of several sources, the first that has a value gives it. */
  takes: Record<string, Source | Source[]>;
}

/** Options that the next job takes as they were given. */
export function same(names: readonly string[], from?: JobKind): Record<string, Source> {
  return Object.fromEntries(names.map((option) => [option, { option, from }]));
}

export const readingNames = ["missing", "dropMissing", "sheet", "encoding", "decimal"];
export const areaNames = ["areas", "areasCrs", "areasLayer"];
/** What says how to read a map, beside `raster`. */
export const mapNames = ["legend", "band", "nodata", "rasterCrs"];

export const filledSheet: Source = { awaited: "the sheet that was filled in" };
