/** A stratified simple random sample, before anything is observed. */
export interface StratifiedDesign {
  /** N_h, which need not be whole, and n_h. */
  sizes: readonly number[];
  sampleSizes: readonly number[];
  /** The groups of strata that share one variance estimate. A stratum in none has its own. */
  collapsed: readonly (readonly number[])[];
  /** The known total of the auxiliary: over the region, and in each stratum. */
  xTotal?: number;
  xTotals?: readonly number[];
}

/** What the estimators ask of a design again and again. */
export interface PreparedDesign extends StratifiedDesign {
  /** N_h² (1 − n_h / N_h) / n_h: a stratum's total has this multiple of its units' variance. */
  varianceFactors: number[];
  isCollapsed: boolean[];
  /** Sampled units less groups of strata, over the strata that are not taken whole. */
  degreesOfFreedom: number;
  isCensus: boolean;
}

export function prepareDesign(design: StratifiedDesign): PreparedDesign {
  const { sizes, sampleSizes, collapsed } = design;
  const varianceFactors = sizes.map((size, h) => (size * (size - sampleSizes[h])) / sampleSizes[h]);
  const joined = new Set(collapsed.flat());
  const own = sampleSizes.reduce((total, n, h) => total + (varianceFactors[h] > 0 ? n - 1 : 0), 0);
  return {
    ...design,
    varianceFactors,
    isCollapsed: sizes.map((_, h) => joined.has(h)),
    degreesOfFreedom: own + joined.size - collapsed.length,
    isCensus: varianceFactors.every((factor) => factor === 0),
  };
}
