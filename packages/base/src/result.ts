/** The version of the saved result format. Raise it only with a migration in `parseResult`. */
export const resultFormat = 1;

export interface Warning {
  /** A stable name in kebab case, for programs. */
  code: string;
  message: string;
}

/** A warning as people see it, with the code under which the manual lists it. */
export function warningText({ code, message }: Warning): string {
  return `${message} [${code}]`;
}

/** `areas` are those that the message quotes, to which `--area-name` adds their names. */
export type Warn = (code: string, message: string, areas?: readonly string[]) => void;

/** A file that a job read. */
export interface InputRecord {
  /** The option that named it, or the file beside which it lay. */
  option: string;
  name: string;
  /** The wildcard that matched it, if any. */
  wildcard?: string;
  size: number;
  /** Absent for a file at an address of which only parts were fetched. */
  sha256?: string;
  /** For a file at an address: its server's ETag, without quotes, or else its date. */
  etag?: string;
  lastModified?: string;
}

/** What an input is known by, in words. */
export function marksText({ sha256, etag, lastModified }: Partial<InputRecord>): string {
  const marks = [
    sha256 && `SHA-256 ${sha256}`,
    etag && `ETag ${etag}`,
    lastModified && `last modified ${lastModified}`,
  ];
  return marks.filter(Boolean).join(", ") || "no version";
}

/** What every result says about itself. */
export interface Details {
  /** The answer in sentences, the main one first. */
  summary: string[];
  /** The estimator to lead with, where the job has several. */
  recommended?: string;
  /** The meaning of each flag that appears in the rows. */
  flags: Record<string, string>;
  /** The options used, defaults included, with each input given by name. */
  options: Record<string, unknown>;
  /** The files that were read. Records and objects that a program gave are not among them. */
  inputs?: InputRecord[];
  /** The seed, where anything was drawn at random. */
  seed?: number;
  /** The version of areaframe that computed the result. */
  version: string;
  /** The version of this format. */
  format: number;
}

/** What every job returns. It is plain JSON: what cannot be computed is `null`, never NaN. */
export interface Result<Row = Record<string, unknown>, Extra = Record<string, unknown>> {
  job: string;
  rows: Row[];
  details: Details & Extra;
  warnings: Warning[];
}

/** What a row of estimates may measure of its variable. */
export const measures = ["area", "change", "gain", "loss", "yield", "production"] as const;

/** A row of `acreage` or `estimate`. */
export type EstimateRow = {
  variable: string;
  /** Only where the result has several. `area` is the variable's own total or mean. */
  measure?: (typeof measures)[number];
  /** With `--dates`: the column of the row's date, and for a change that of the earlier one. */
  date?: string | null;
  since?: string | null;
  /** `null` for the whole region. */
  area: string | null;
  /** With `--area-name`: `null` where `area` is, and for an area that has no name. */
  areaName?: string | null;
  /** With `--district`: the area's district. A district's own row has a null `area`, and the region's has both null. */
  district?: string | null;
  estimator: string;
  estimate: number | null;
  variance: number | null;
  se: number | null;
  /** The standard error over the estimate, as a fraction. */
  cv: number | null;
  lower: number | null;
  upper: number | null;
  /** The number of sampled units. */
  n: number;
  flags: string[];
  components?: Record<string, number | null>;
};

/** A row of `evaluate`. */
export type EvaluateRow = {
  variable: string;
  /** `null` for the whole region. */
  area: string | null;
  /** As in `EstimateRow`, like the next. */
  areaName?: string | null;
  district?: string | null;
  estimator: string;
  truth: number;
  bias: number | null;
  variance: number | null;
  mse: number | null;
  /** The root MSE over the truth. */
  cv: number | null;
  /** The baseline's MSE over this one's. */
  efficiency: number | null;
  /** The share of intervals that hold the truth. */
  coverage: number | null;
  /** The mean width of the intervals. */
  width: number | null;
  /** The mean of the variance estimates, to set beside `variance`. */
  meanVarianceEstimate: number | null;
  /** How `bias`, `variance` and `mse` were found. */
  method: "exact" | "approximate" | "simulated";
  /** The standard error of each figure that was simulated. */
  monteCarloError?: Partial<Record<"bias" | "variance" | "mse" | "coverage" | "width", number | null>>;
  flags: string[];
  components?: Record<string, number | null>;
};

/** A row of `count`. */
export type CountRow = {
  zone: string;
  stratum: string | null;
  /** The pixel value, or `nodata` or `outside`. */
  class: string;
  pixels: number;
  hectares: number;
  /** The name of the class, where a legend gives one. */
  className?: string | null;
  /** Where only some classes are listed: the whole of this zone and stratum, `nodata` and `outside` included. */
  totalPixels?: number;
  totalHectares?: number;
};

/** A simplified area for drawing: rings of [longitude, latitude], to be filled by the even-odd rule. */
export interface Outline {
  area: string;
  rings: [number, number][][];
}

/** One estimator's figures for one variable, as plain means over the areas. */
export interface AreaAverage {
  variable: string;
  estimator: string;
  /** The root MSE over the truth. Like the next two, it leaves out areas whose truth is zero. */
  cv: number | null;
  /** The size of the bias over the truth. */
  relativeBias: number | null;
  /** The width of the intervals over the truth. */
  relativeWidth: number | null;
  coverage: number | null;
  /** The area whose intervals hold the truth least often, and how often they do. */
  worstArea: string | null;
  worstCoverage: number | null;
  /** The share of the samples that gave no estimates. */
  failureRate: number;
}

/** Whether a class of `count` is ground that the map does not show. */
export function isUnmapped(name: string): boolean {
  return name === "nodata" || name === "outside";
}

/** The flags whose conditions hold, in the order given. */
export function flagsRaised(conditions: Record<string, boolean>): string[] {
  return Object.keys(conditions).filter((flag) => conditions[flag]);
}

/** A blind sample goes to interpreters. Its seed repeats the draw, and its sentences and options may name the map's classes. */
export function isBlind({ details }: Result): boolean {
  return details.options.blind === true;
}

/** Whether a row is the whole region's. A district's row has no area either. */
export function isRegion({ area, district }: { area?: string | null; district?: string | null }): boolean {
  return area == null && district == null;
}

/** What a row's figure is of, whatever its place and estimator. */
export type Series = Pick<EstimateRow, "variable" | "measure" | "date" | "since">;

/** The words that tell a row's series from the others of its variable. The variable's plain area has none. */
export function qualifiersOf({ measure = "area", since, date }: Series): string[] {
  return [measure === "area" ? null : measure, since, date].filter((word) => word != null);
}

/** Equal for the rows of one series, which share a table or a picture. */
export function seriesKey(row: Series): string {
  return JSON.stringify([row.variable, ...qualifiersOf(row)]);
}
