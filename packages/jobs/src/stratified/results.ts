import type { FormulaComparison, WeightChanges } from "@areaframe/core/stratified";
import type { DerivedDetails } from "../shared/derived/results.ts";
import type { StratumSummary } from "../shared/strata.ts";
import type { AuxiliaryDetails } from "../shared/x-total.ts";

export type { StratifiedEvaluateRow } from "@areaframe/core/stratified";

/** What lies behind a row. */
export type Fit = {
  variable: string;
  /** Only for a domain's row. */
  area?: string;
  estimator: string;
  /** The ratio or slope of a combined estimator. */
  coefficient: number | null;
  /** Those of the interval. */
  degreesOfFreedom: number;
  /** With `--cluster`: the sampled clusters that the row rests on. */
  clusters?: number;
};

/** Where items differ in their rows, the strata, auxiliaries and weights are those of the first that has them. */
export type EstimateDetails = DerivedDetails & {
  /** Only where the items' leading estimators differ. `recommended` is then the first item's. */
  recommendedByVariable?: Record<string, string>;
  populationSize: number;
  /** Where weights differ within a stratum, its `weight` is their mean. With `--cluster`, `n` counts clusters. */
  strata: StratumSummary[];
  /** With one `--x`; several are in `auxiliaries`. */
  auxiliary: AuxiliaryDetails | null;
  auxiliaries?: (AuxiliaryDetails & { name: string })[];
  /** The variables that are labels, not columns. */
  labels?: string[];
  /** What post-stratifying and calibrating did to the weights. */
  weightChanges?: (WeightChanges & { estimator: string })[];
  fits: Fit[];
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
  /** With `--previous`: this draw's number, a first draw's being 1, and the units that stayed, came and went. */
  rotation?: { round: number; kept: number; added: number; dropped: number };
};
