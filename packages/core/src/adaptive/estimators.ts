/** The modified Hansen-Hurwitz (4) or Horvitz-Thompson (6) estimator. */
export type Base = "hh" | "ht";

/**
 * The initial samples averaged over. "none": the one drawn. "plus": those that swap its edge units for
 * others (Dryver and Thompson 2005). "rb": all that give the same final sample (Thompson 1990).
 */
export type Averaging = "none" | "plus" | "rb";

export interface EstimatorForm {
  base: Base;
  averaging: Averaging;
  /** How an auxiliary enters: as the ratio of two estimates, or as the average of the ratio. */
  ratio?: "of-estimates" | "averaged";
}

/** Numbers in brackets, here and throughout, are equations of Chao, Lin and Chiang (2008). */
export const estimatorForms = {
  hh: { base: "hh", averaging: "none" }, // (4)
  "hh-plus": { base: "hh", averaging: "plus" }, // (10)
  "hh-rb": { base: "hh", averaging: "rb" },
  ht: { base: "ht", averaging: "none" }, // (6)
  "ht-plus": { base: "ht", averaging: "plus" }, // (14)
  "ht-rb": { base: "ht", averaging: "rb" },
  "ratio-hh": { base: "hh", averaging: "none", ratio: "of-estimates" }, // (16)
  "ratio-of-hh-plus": { base: "hh", averaging: "plus", ratio: "of-estimates" }, // (24)
  "ratio-hh-plus": { base: "hh", averaging: "plus", ratio: "averaged" }, // (20)
  "ratio-hh-rb": { base: "hh", averaging: "rb", ratio: "averaged" },
  "ratio-ht": { base: "ht", averaging: "none", ratio: "of-estimates" }, // (18)
  "ratio-of-ht-plus": { base: "ht", averaging: "plus", ratio: "of-estimates" }, // (26)
  "ratio-ht-plus": { base: "ht", averaging: "plus", ratio: "averaged" }, // (22)
  "ratio-ht-rb": { base: "ht", averaging: "rb", ratio: "averaged" },
} satisfies Record<string, EstimatorForm>;

export type AdaptiveEstimator = keyof typeof estimatorForms;

export function formOf(estimator: AdaptiveEstimator): EstimatorForm {
  return estimatorForms[estimator];
}
