/** A stratified simple random sample, before anything is observed. */
export interface StratifiedDesign {
  /** N_h, which need not be whole, and n_h. */
  sizes: readonly number[];
  sampleSizes: readonly number[];
  /** Whether `sizes` are areas, which no number of points exhausts. There is then no finite-population factor. */
  areAreas?: boolean;
  /** The groups of strata that share one variance estimate. A stratum in none has its own. */
  collapsed: readonly (readonly number[])[];
  /** The known total of the auxiliary: over the region, and in each stratum. */
  xTotal?: number;
  xTotals?: readonly number[];
  /** Whether errors and intervals are the textbook's, which fall short on skewed or uneven samples. */
  isTextbook?: boolean;
}

/** What the estimators ask of a design again and again. */
export interface PreparedDesign extends StratifiedDesign {
  /** N_h² (1 − n_h / N_h) / n_h: a stratum's total has this multiple of its units' variance. */
  varianceFactors: number[];
  /** The finite-population factor, 1 − n_h / N_h. */
  unsampled: number[];
  isCollapsed: boolean[];
  /** For each stratum, the first of its group. */
  leaders: Int32Array;
  /** The degrees of freedom of each group's variance, at its leader; zero for the other strata. */
  groupDegrees: number[];
  /** Sampled units less groups of strata, over the strata that are not taken whole. */
  degreesOfFreedom: number;
  isCensus: boolean;
}

export function prepareDesign(design: StratifiedDesign): PreparedDesign {
  const { sizes, sampleSizes, collapsed, areAreas } = design;
  const taken = sampleSizes.map((n) => (areAreas ? 0 : n));
  const varianceFactors = sizes.map((size, h) => (size * (size - taken[h])) / sampleSizes[h]);
  const joined = new Set(collapsed.flat());
  const leaders = Int32Array.from(sizes.keys());
  const groupDegrees = sampleSizes.map((n, h) => (varianceFactors[h] > 0 ? n - 1 : 0));
  for (const [leader, ...others] of collapsed) {
    for (const h of others) {
      leaders[h] = leader;
      groupDegrees[leader] += sampleSizes[h];
      groupDegrees[h] = 0;
    }
  }
  return {
    ...design,
    varianceFactors,
    unsampled: sizes.map((size, h) => 1 - taken[h] / size),
    isCollapsed: sizes.map((_, h) => joined.has(h)),
    leaders,
    groupDegrees,
    degreesOfFreedom: groupDegrees.reduce((total, own) => total + own, 0),
    isCensus: varianceFactors.every((factor) => factor === 0),
  };
}
