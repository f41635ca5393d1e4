import { satterthwaite, sum, sumBy } from "../statistics/index.ts";

/** A sample of clusters within strata, whose rows have any weights. Without clusters each row is one. */
export interface WeightedDesign {
  weights: Float64Array;
  /** Each row's cluster, and each cluster's stratum. Collapsed strata are one stratum here. */
  cluster: Int32Array;
  stratum: Int32Array;
  /** For each stratum, the share of its clusters that is not sampled: 1 gives the with-replacement variance. */
  unsampled: readonly number[];
}

export interface PreparedWeights extends WeightedDesign {
  /** Each stratum's sampled clusters. */
  counts: Int32Array;
  /** (1 − f) n / (n − 1): a stratum's variance is this multiple of the squares of its clusters' deviations. */
  factors: Float64Array;
  /** Clusters less strata, over the strata that are not taken whole. */
  degreesOfFreedom: number;
}

/**
 * The finite-population correction 1 − n / N of strata that share a variance: 0.9 for 10 of 100 clusters.
 * A population of Infinity stands for a draw with replacement, and gives 1.
 */
export function finitePopulationCorrection(sampleSizes: number[], populations: number[]): number {
  // A compensated sum would turn Infinity into NaN.
  return 1 - sum(sampleSizes) / populations.reduce((total, size) => total + size, 0);
}

/** Whether that correction, which counts get and areas do not, moves some stratum's standard error by 1% or more. */
export function sizeKindMatters(sizes: readonly number[], sampleSizes: readonly number[]): boolean {
  return sizes.some((size, h) => sampleSizes[h] > 0.02 * size);
}

export function prepareWeights(design: WeightedDesign): PreparedWeights {
  const counts = new Int32Array(design.unsampled.length);
  for (const h of design.stratum) counts[h]++;
  const factors = Float64Array.from(design.unsampled, (share, h) =>
    share > 0 ? (share * counts[h]) / (counts[h] - 1) : 0,
  );
  const degreesOfFreedom = counts.reduce((total, count, h) => total + (factors[h] > 0 ? count - 1 : 0), 0);
  return { ...design, counts, factors, degreesOfFreedom };
}

/**
 * The stratum that leaves a large sample with the precision of a small one, if there is one: were all units alike
 * in spread, its few heavy ones would take 30 or more degrees of freedom down to under 10.
 */
export function thinStratum(design: PreparedWeights): number | undefined {
  const { weights, cluster, stratum, counts, factors, degreesOfFreedom } = design;
  const own = sumBy(cluster, stratum.length, (row) => weights[row]);
  const parts = sumBy(stratum, counts.length, (at) => factors[stratum[at]] * own[at] * own[at]);
  const degrees = counts.map((count) => count - 1);
  if (degreesOfFreedom < 30 || satterthwaite(parts, degrees) >= 10) return undefined;
  const satterthwaiteTerms = parts.map((part, h) => (part * part) / Math.max(1, degrees[h]));
  return satterthwaiteTerms.reduce((worst, term, h) => (term > satterthwaiteTerms[worst] ? h : worst), 0);
}

/** Rows sorted into sets: those of set k are `rows[starts[k]]` up to `rows[starts[k + 1]]`. */
export interface RowSets {
  starts: Int32Array;
  rows: Int32Array;
}

/** Like `membersOf`, but in two arrays however many the sets are. */
export function rowSetsOf(codes: Int32Array, setCount: number): RowSets {
  const starts = new Int32Array(setCount + 1);
  for (let row = 0; row < codes.length; row++) starts[codes[row] + 1]++;
  for (let set = 0; set < setCount; set++) starts[set + 1] += starts[set];
  const next = starts.slice();
  const rows = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) rows[next[codes[row]]++] = row;
  return { starts, rows };
}
