import type { SimpleRandomBaseline, VarianceFormula } from "@areaframe/core/adaptive";
import type { Cell } from "@areaframe/tables";
import type { AuxiliaryDetails } from "../shared/x-total.ts";
import type { GridSize, Place } from "./layout.ts";

export interface SampledUnit extends Place {
  /** What the condition tests; null if the unit is still to visit. */
  value: number | null;
  initial: boolean;
  /** The name of its network, if it meets the condition. */
  network: string | null;
  edge: boolean;
}

/** A sampled network that meets the condition. */
export interface SampledNetwork {
  network: string;
  size: number;
  /** The total of what the condition tests. */
  total: number;
  initialUnits: number;
  /** The chance that an initial sample intersects it; null while its size or the region's is unknown. */
  probability: number | null;
}

/** The sample as `estimate adaptive` and `draw adaptive` both describe it. */
export interface AdaptiveSampleDetails {
  /** As given, or else the extent of the units listed; null for units that are not on a grid. */
  grid: GridSize | null;
  populationSize: number | null;
  initialSize: number;
  /** The units in the sample, with those still to visit. */
  finalSize: number;
  /** Such as "count >= 5". */
  condition: string | null;
  units: SampledUnit[];
  networks: SampledNetwork[];
}

export interface EstimateAdaptiveDetails extends AdaptiveSampleDetails {
  auxiliary: AuxiliaryDetails | null;
  /** Each variable's sum over the units visited. */
  observedTotals: { variable: string; total: number }[];
  /** The ratio averages that could not be found exactly, with the standard error that simulation adds. */
  simulatedAverages: {
    variable: string;
    estimator: string;
    monteCarloError: number;
    replicates: number;
    seed: number;
  }[];
}

/** What the design does on a known population, whatever the estimator. */
export interface DesignFacts {
  populationSize: number;
  initialSize: number;
  expectedFinalSize: number;
  /** The standard deviation of the final size, over the samples listed or simulated. */
  finalSizeDeviation: number;
  condition: string;
  /** The population's networks that meet the condition. */
  networkCount: number;
  expectedNetworks: number;
  /** The chance that a sample finds none of them. */
  noNetworkChance: number;
  /** The initial samples listed or simulated. */
  samples: number;
  listedEverySample: boolean;
}

export interface EvaluateAdaptiveDetails extends DesignFacts {
  /** What `efficiency` compares with: a simple random sample of the expected final size. */
  baseline: "simple-random";
  baselines: SimpleRandomBaseline[];
  /** Whether the design beats that sample, for the first variable; null if it is too close to tell. */
  pays: boolean | null;
  formulas: VarianceFormula[];
}

/** A row of `draw adaptive`: the user's own columns, the initial mark and the observations. */
export type SheetRow = Record<string, Cell>;

export interface DrawAdaptiveDetails extends AdaptiveSampleDetails {
  /** The number of units still to visit. At 0 the sample is complete. */
  unitsToVisit: number;
}
