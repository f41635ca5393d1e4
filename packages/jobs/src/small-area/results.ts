import type { EstimatorName, PooledAverage } from "@areaframe/core/small-area";
import type { Mapped } from "../shared/outlines.ts";
import type { StratumSummary } from "../shared/strata.ts";

/** The nested-error model behind `eblup`. A coefficient that was left out is null. */
export interface ModelFit {
  intercepts: { stratum: string | null; estimate: number | null; se: number | null }[];
  slopes: { auxiliary: string; estimate: number | null; se: number | null }[];
  /** σ²_u, between areas. */
  areaVariance: number;
  /** σ²_e, between the segments of an area. */
  segmentVariance: number;
  /** σ²_u / σ²_e. */
  lambda: number;
}

/** The model behind `hierarchical` and `survey-regression`. */
export interface SlopedModelFit {
  /** Each stratum's slope for each auxiliary, before area effects. */
  slopes: { stratum: string | null; auxiliary: string; estimate: number | null }[];
  /** The posterior means of σ²_u, for an area or a cell of typical size, and of σ²_e. */
  areaVariance: number | null;
  segmentVariance: number | null;
  /** The degrees of freedom of the areas' intervals, and of the region's. */
  degreesOfFreedom: number | null;
  regionDegreesOfFreedom: number | null;
}

/** The ground against the first auxiliary. Reports are confidential: no point says which segment it is. */
export interface Scatter {
  auxiliary: string;
  /** In order of x. */
  points: { x: number; y: number; outlier: boolean }[];
  /** The segments in the sample, which are more than the points if those were thinned. */
  n: number;
  /** The least-squares line through all the segments; null if the auxiliary is constant. */
  line: { intercept: number; slope: number } | null;
}

/** How well the map predicts one variable. */
export interface VariableDetails {
  variable: string;
  /** The estimator to lead with for this variable alone. */
  recommended: EstimatorName;
  /** Each is null if its model cannot be fitted. */
  fit: ModelFit | null;
  hierarchical: SlopedModelFit | null;
  /** The share of the variance between sampled segments that the auxiliaries explain. */
  rSquared: number | null;
  /** The variance of the region's total from the survey alone, over that of `hierarchical` where it leads, or else `eblup` or `regression`. */
  gain: number | null;
  scatter: Scatter;
  /** With `--benchmark`: what each estimator made of the region, and what it was multiplied by. */
  benchmark?: { estimator: string; estimate: number | null; se: number | null; factor: number | null }[];
}

export interface SmallAreaDetails {
  variables: VariableDetails[];
  /** The segments in the frame and in the sample. */
  strata: { stratum: string | null; size: number; n: number }[];
  degreesOfFreedom: number;
  /** Where the frame came from a map: the share under cloud or off it, for each row of an estimator. */
  unseen?: { area: string | null; district?: string | null; share: number }[];
}

/** A row's closed form beside what the samples gave. */
export interface Comparison {
  variable: string;
  area: string | null;
  district?: string | null;
  estimator: string;
  closedForm: { bias: number; variance: number };
  overSamples: { bias: number | null; variance: number | null };
  /** Equation 8 of the 1978 paper: the variance if areas were drawn with replacement. Null for `direct`. */
  variance1978: number | null;
}

export interface EvaluateDetails extends Mapped {
  /** The estimator that `efficiency` compares with. */
  baseline: string;
  strata: StratumSummary[];
  /** The samples behind the figures. */
  samples: number;
  /** For each variable and estimator, its figures over the areas. */
  averages: PooledAverage[];
  /** For each row that has a closed form. */
  comparisons: Comparison[];
}
