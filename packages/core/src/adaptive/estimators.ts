/** The modified Hansen-Hurwitz (4) or Horvitz-Thompson (6) estimator. */
export type Base = "hh" | "ht";

/**
 * The initial samples averaged over. "none": the one drawn. "plus": those that swap its edge units for
 * others (Dryver and Thompson 2005). "rb": all that give the same final sample (Thompson 1990).
 */
export type Averaging = "none" | "plus" | "rb";

/** How an auxiliary enters: as the ratio of two estimates, or as the average of the ratio. */
export type RatioForm = "of-estimates" | "averaged";

/** An estimator is composed of these parts. Their functions need the kernel, so `estimateAdaptive` joins them. */
export interface EstimatorForm {
  base: Base;
  averaging: Averaging;
  /** Set for an estimator that needs an auxiliary. */
  ratio?: RatioForm;
  /** The lowest leads, on grounds that do not depend on the sample: the auxiliary, then `ht`, then the fullest averaging. */
  preference: number;
}

/** Numbers in brackets, here and throughout, are equations of Chao, Lin and Chiang (2008). */
export const adaptiveEstimators = {
  hh: { base: "hh", averaging: "none", preference: 14 }, // (4)
  "hh-plus": { base: "hh", averaging: "plus", preference: 13 }, // (10)
  "hh-rb": { base: "hh", averaging: "rb", preference: 12 },
  ht: { base: "ht", averaging: "none", preference: 11 }, // (6)
  "ht-plus": { base: "ht", averaging: "plus", preference: 10 }, // (14)
  "ht-rb": { base: "ht", averaging: "rb", preference: 9 },
  "ratio-hh": { base: "hh", averaging: "none", ratio: "of-estimates", preference: 8 }, // (16)
  "ratio-of-hh-plus": { base: "hh", averaging: "plus", ratio: "of-estimates", preference: 7 }, // (24)
  "ratio-hh-plus": { base: "hh", averaging: "plus", ratio: "averaged", preference: 6 }, // (20)
  "ratio-hh-rb": { base: "hh", averaging: "rb", ratio: "averaged", preference: 5 },
  "ratio-ht": { base: "ht", averaging: "none", ratio: "of-estimates", preference: 4 }, // (18)
  "ratio-of-ht-plus": { base: "ht", averaging: "plus", ratio: "of-estimates", preference: 3 }, // (26)
  "ratio-ht-plus": { base: "ht", averaging: "plus", ratio: "averaged", preference: 2 }, // (22)
  "ratio-ht-rb": { base: "ht", averaging: "rb", ratio: "averaged", preference: 1 },
} satisfies Record<string, EstimatorForm>;

export type AdaptiveEstimator = keyof typeof adaptiveEstimators;

export function formOf(estimator: AdaptiveEstimator): EstimatorForm {
  return adaptiveEstimators[estimator];
}

export function isRatio(estimator: AdaptiveEstimator): boolean {
  return formOf(estimator).ratio !== undefined;
}
