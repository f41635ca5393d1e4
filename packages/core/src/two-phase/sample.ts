/** The segments of a first phase: m drawn at random from M. Those with no tract count as zeros among the m. */
export interface FirstPhase {
  /** M. */
  populationSegments: number;
  /** Whether M is an area, which points never use up. The first phase then has no finite-population factor. */
  isArea?: boolean;
  /** m, at least 2. */
  sampledSegments: number;
  /** Each tract's segment, from 0 to `listedSegments` − 1. */
  segments: Int32Array;
  listedSegments: number;
}

/** A first phase whose tracts were regrouped into strata and subsampled (Cochran and Huddleston). */
export interface TwoPhaseSample extends FirstPhase {
  /** n_h: the first phase's tracts in each stratum. */
  tractCounts: readonly number[];
  /** The v_h subsampled tracts of each stratum: at least one wherever it has any. */
  subsample: readonly Int32Array[];
  /** The strata that share a variance, where some were collapsed. By default each stands alone. */
  groups?: readonly (readonly number[])[];
}

export function subsampleSize({ subsample }: TwoPhaseSample): number {
  return subsample.reduce((size, tracts) => size + tracts.length, 0);
}

/** v_h at a given rate: the nearest whole number, but at least two, so that there is a variance, and at most all. */
export function sizeAtRate(rate: number, tracts: number): number {
  return Math.min(tracts, Math.max(2, Math.round(rate * tracts)));
}

/** m − 1, or the second phase's degrees of freedom where they are fewer or the first phase was a census. */
export function degreesOfFreedom(sample: TwoPhaseSample): number {
  const { populationSegments, sampledSegments, subsample, tractCounts } = sample;
  if (subsample.every((tracts, stratum) => tracts.length === tractCounts[stratum]))
    return sampledSegments - 1;
  const means = sample.groups?.length ?? tractCounts.filter((count) => count > 0).length;
  const secondPhase = subsampleSize(sample) - means;
  return sampledSegments === populationSegments && !sample.isArea
    ? secondPhase
    : Math.min(sampledSegments - 1, secondPhase);
}
