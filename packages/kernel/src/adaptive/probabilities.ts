import { kernel, load, read } from "./instance.ts";

/** A simple random sample of `initialSize` (n) from `populationSize` (N) units. */
export interface InitialDesign {
  populationSize: number;
  initialSize: number;
}

/** log q(m), the log of the chance that the initial sample misses every one of `size` units. */
export function logMissChance({ populationSize, initialSize }: InitialDesign, size: number): number {
  return kernel().logMiss(populationSize, initialSize, size);
}

/** α_kh − α_k α_h for two distinct networks of these sizes. */
export function hitCovariance(design: InitialDesign, size: number, otherSize: number): number {
  return kernel().hitCovariance(design.populationSize, design.initialSize, size, otherSize);
}

/** The parts of the Horvitz-Thompson total and variance that come from networks of two or more units. */
export interface NetworkSums {
  /** Σ y_k / α_k. */
  expanded: number;
  /** The variance's double sum over these networks. */
  pairs: number;
  /** The terms of `pairs` with k = h. */
  diagonal: number;
  /** A one-unit network of value y adds 2 y times this to the double sum. */
  cross: number;
}

/** For a "population", the double sum is the true variance; for a "sample", its unbiased estimate. */
export function networkSums(
  { populationSize, initialSize }: InitialDesign,
  sizes: ArrayLike<number>,
  totals: ArrayLike<number>,
  over: "sample" | "population",
): NetworkSums {
  const [out, sizesAt, totalsAt] = load(sizes, totals);
  const sampled = Number(over === "sample");
  kernel().networkSums(out, sizesAt, totalsAt, sizes.length, populationSize, initialSize, sampled);
  return { expanded: read(out, 0), pairs: read(out, 1), diagonal: read(out, 2), cross: read(out, 3) };
}
