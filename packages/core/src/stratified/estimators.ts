/** The tables of the design's estimators, and what follows from a row of them. */
import {
  type Calibration,
  type KnownAuxiliary,
  type KnownGroups,
  linearCalibration,
  ratioCalibration,
  uncalibrated,
} from "./calibration.ts";
import {
  type ClosedForm,
  expansionForm,
  type Formula,
  largeSampleForm,
  type PopulationMoments,
} from "./closed-forms.ts";
import type { PreparedDesign } from "./design.ts";
import type { SampleMoments, StratumMoments } from "./stratum-moments.ts";
import {
  expansionTotal,
  ratioTotal,
  regressionTotal,
  type StratifiedTotal,
  type StratumCoefficient,
  separateRatioTotal,
  separateRegressionTotal,
  stratumRatio,
  stratumSlope,
} from "./totals.ts";

export interface StratifiedEntry {
  total(design: PreparedDesign, sample: SampleMoments): StratifiedTotal;
  /** Without one, `evaluate` gives the figures over samples, and no size for a target CV. */
  closedForm?: Formula;
  /** What must be known of the auxiliary: nothing, its total, or its total in each stratum. */
  needs: "nothing" | "x-total" | "stratum-totals";
  /** `estimate` leads with the lowest that the design supports. */
  preference: number;
  /** For an estimator that fits each stratum on its own. */
  stratumCoefficient?: StratumCoefficient;
}

/** From the simplest to the one that fits the most coefficients, which is also the order of a result's rows. */
export const stratifiedEstimators = {
  expansion: { total: expansionTotal, closedForm: expansionForm, needs: "nothing", preference: 5 },
  ratio: {
    total: ratioTotal,
    closedForm: largeSampleForm("ratio", "combined"),
    needs: "x-total",
    preference: 2,
  },
  regression: {
    total: regressionTotal,
    closedForm: largeSampleForm("slope", "combined"),
    needs: "x-total",
    preference: 1,
  },
  "separate-ratio": {
    total: separateRatioTotal,
    closedForm: largeSampleForm("ratio", "separate"),
    needs: "stratum-totals",
    preference: 4,
    stratumCoefficient: stratumRatio,
  },
  "separate-regression": {
    total: separateRegressionTotal,
    closedForm: largeSampleForm("slope", "separate"),
    needs: "stratum-totals",
    preference: 3,
    stratumCoefficient: stratumSlope,
  },
} satisfies Record<string, StratifiedEntry>;

export type StratifiedEstimator = keyof typeof stratifiedEstimators;

/** In a census every estimator is the plain sum. */
function entryOf(estimator: StratifiedEstimator, design: PreparedDesign): StratifiedEntry {
  return stratifiedEstimators[design.isCensus ? "expansion" : estimator];
}

export function usesAuxiliary(estimator: StratifiedEstimator): boolean {
  return stratifiedEstimators[estimator].needs !== "nothing";
}

export function estimateTotal(
  estimator: StratifiedEstimator,
  design: PreparedDesign,
  sample: SampleMoments,
): StratifiedTotal {
  return entryOf(estimator, design).total(design, sample);
}

/** An estimator's bias and variance over all samples, or `undefined` where no formula gives them. */
export function closedForm(
  estimator: StratifiedEstimator,
  design: PreparedDesign,
  strata: readonly PopulationMoments[],
): ClosedForm | undefined {
  const form = entryOf(estimator, design).closedForm?.(design, strata);
  return form && Number.isFinite(form.bias + form.variance) ? form : undefined;
}

/** Whether a separate estimator takes the expansion estimate in some stratum that is not taken whole. */
export function expandsSomeStrata(
  estimator: StratifiedEstimator,
  design: PreparedDesign,
  strata: readonly StratumMoments[],
): boolean {
  const { stratumCoefficient } = entryOf(estimator, design);
  if (!stratumCoefficient) return false;
  return strata.some(
    (stratum, h) => design.varianceFactors[h] > 0 && Number.isNaN(stratumCoefficient(design, stratum, h)),
  );
}

/**
 * Whether a ratio or slope rests on too few units for its large-sample variance: under 30 in all, which is
 * Cochran's working rule, or for a separate estimator under 10 in a stratum.
 */
export function isSmallSample(estimator: StratifiedEstimator, design: PreparedDesign): boolean {
  const { needs, stratumCoefficient } = entryOf(estimator, design);
  if (needs === "nothing") return false;
  const sampled = design.sampleSizes.filter((_, h) => design.varianceFactors[h] > 0);
  return (
    sampled.reduce((total, n) => total + n) < 30 ||
    (stratumCoefficient !== undefined && sampled.some((n) => n < 10))
  );
}

/** What may be known of the population that a weighted sample comes from. */
export interface KnownTotals {
  strata?: KnownGroups;
  postStrata?: KnownGroups;
  auxiliaries: readonly KnownAuxiliary[];
}

/** The estimators that are a set of weights, and so serve any weights, clusters, domains and labels. */
export const weightedEstimators = {
  expansion: (weights) => uncalibrated(weights),
  ratio: (weights, { auxiliaries }) => ratioCalibration(weights, auxiliaries[0]),
  "post-stratified": (weights, { postStrata }) => linearCalibration(weights, postStrata, []),
  calibrated: (weights, { strata, auxiliaries }) => linearCalibration(weights, strata, auxiliaries),
} satisfies Record<string, (weights: Float64Array, known: KnownTotals) => Calibration>;

export type WeightedEstimator = keyof typeof weightedEstimators;
