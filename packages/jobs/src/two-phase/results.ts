import type { MeanTracts, TwoPhaseClaim } from "@areaframe/core/two-phase";
import type { StratumSummary } from "../shared/strata.ts";

export type EstimateTwoPhaseDetails = {
  /** Each stratum's first-phase tracts (`size`), and those subsampled (`n`). */
  strata: StratumSummary[];
  /** The sampled segments that the table does not list, which count as zeros. */
  emptySegments: number;
  degreesOfFreedom: number;
  /** The variables that are labels, not columns. */
  labels?: string[];
  /** Only where the items' leading estimators differ. `recommended` is then the first item's. */
  recommendedByVariable?: Record<string, string>;
};

export type DrawTwoPhaseDetails = {
  /** The column that marks the tracts to visit: "subsampled", unless the frame has one of that name. */
  subsampledColumn: string;
  strata: StratumSummary[];
};

export type EvaluateTwoPhaseDetails = {
  /** The estimator that `efficiency` compares with. */
  baseline: string;
  /** The samples that were simulated. */
  samples: number;
  claims: TwoPhaseClaim[];
  meanTracts: MeanTracts;
};
