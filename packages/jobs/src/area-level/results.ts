import type { Mapped } from "../shared/outlines.ts";

/** A coefficient that was left out, or that no area informs, is null. */
export type Coefficient = { estimate: number | null; se: number | null };

/** The model behind `fay-herriot`. With sizes, it is of the amount for one unit of size. */
export interface AreaLevelModel {
  intercepts: ({ group: string | null } & Coefficient)[];
  slopes: ({ auxiliary: string } & Coefficient)[];
  /** A, the variance of the areas about the line. */
  areaVariance: number;
  /** What its areas were multiplied by, to add up to the survey's total or the direct estimates' sum; null if they were not. */
  factor: number | null;
}

export interface AreaLevelVariable {
  variable: string;
  /** That of `fay-herriot`; null if it was not asked for, or cannot be fitted. */
  fit: AreaLevelModel | null;
  /** The same for `fay-herriot-smoothed`. */
  smoothedFit: AreaLevelModel | null;
  /** The areas that have a direct estimate. */
  sampledAreas: number;
  /** With `--benchmark`: what each estimator's areas added up to, and what they were multiplied by. */
  benchmark?: { estimator: string; estimate: number | null; se: number | null; factor: number | null }[];
}

export interface AreaLevelDetails extends Mapped {
  fits: AreaLevelVariable[];
  /** Of a saved result: the estimator whose rows were read. */
  readFrom: string | null;
}
