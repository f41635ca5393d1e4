import type { EvaluateRow } from "@areaframe/base";
import type { AuxiliaryDetails } from "../shared/x-total.ts";

/** Which of the compared designs something belongs to. */
export type PpsDesign = {
  /** The column that names the PSUs. */
  psu: string;
  /** The item on which strata were formed; `null` for the frame's own strata. */
  stratifiedBy: string | null;
  /** The number of strata, as a label of the design. */
  stratumCount: number;
};

export type EvaluatePpsRow = EvaluateRow &
  PpsDesign & {
    /** The item on which sub-strata were formed; `null` for the other estimators. */
    substratifiedBy: string | null;
    /** The MSE over simulated runs of `draw` and `estimate`, as a check on `mse`. */
    simulatedMse: number | null;
  };

export type EvaluatePpsDetails = {
  /** `efficiency` compares with this estimator in the first design. */
  baseline: string;
  /** The samples that were simulated. */
  samples: number;
  designs: (PpsDesign & {
    psuCount: number;
    smallestStratum: number;
    largestStratum: number;
  })[];
  /** For each variable, the row to choose. */
  best: (PpsDesign & { variable: string; estimator: string; substratifiedBy: string | null })[];
};

/** The columns that `draw` adds to the frame's, by the names that they were given. */
export type AddedColumns = {
  stratum?: string;
  psu?: string;
  substratum?: string;
  probability: string;
  weight: string;
};

export type DrawnStratum = {
  stratum: string;
  size: number;
  psu: string;
  psuSize: number;
  psuProbability: number;
  /** The rows drawn. */
  n: number;
  /** The highest value of the item in the first sub-stratum; `null` if the PSU was not split. */
  cut: number | null;
  substrata: {
    substratum: string;
    /** Its size in the whole stratum, and in this PSU. */
    size: number;
    psuSize: number;
    /** Its sampling rate over the rate that the PSU would have without sub-strata. */
    relativeRate: number;
  }[];
};

export type DrawPpsDetails = {
  /** The columns to give `estimate pps`. */
  stratumColumn: string;
  psuColumn: string;
  weightColumn: string;
  strata: DrawnStratum[];
};

export type EstimatePpsDetails = {
  auxiliary: AuxiliaryDetails | null;
  /** The groups of strata that were collapsed for the variance. */
  collapsedStrata: string[][];
  degreesOfFreedom: number;
};
