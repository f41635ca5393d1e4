import type { FormulaComparison } from "@areaframe/core/stratified";
import type { StratumSummary } from "../../shared/strata.ts";
import type { AuxiliaryDetails } from "../../shared/x-total.ts";

export type { StratifiedEvaluateRow } from "@areaframe/core/stratified";

export type EstimateDetails = {
  populationSize: number;
  strata: StratumSummary[];
  auxiliary: AuxiliaryDetails | null;
  /** For each row: the ratio or slope of a combined estimator, and the degrees of freedom of the interval. */
  fits: { variable: string; estimator: string; coefficient: number | null; degreesOfFreedom: number }[];
};

export type EvaluateDetails = {
  /** The estimator that `efficiency` compares with. */
  baseline: string;
  strata: StratumSummary[];
  /** The samples behind the figures, and whether they were every possible one. */
  samples: number;
  listedEverySample: boolean;
  targetCv: number | null;
  /** For each row, its closed form beside what the samples gave, and `nForTargetCv` by stratum, as in `strata`. */
  comparisons: FormulaComparison[];
  /** The variance of `expansion` over that of a simple random sample of the same size, without strata. */
  designEffects: { variable: string; designEffect: number | null }[];
};

export type DrawDetails = {
  /** The column that holds the weights: "weight", unless the frame has one of that name. */
  weightColumn: string;
  strata: StratumSummary[];
};
