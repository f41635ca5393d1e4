import { sum } from "../statistics/index.ts";

/**
 * Whether the parts of a region that have no point are too large for chance, given the points that each should have.
 * A part that expects μ is empty with chance e^−μ, which gives the mean and variance of the points that are missed.
 */
export function hasGap(expected: readonly number[], found: readonly number[]): boolean {
  const expectedInEmpty = sum(expected.filter((_, part) => found[part] === 0));
  const mean = sum(expected.map((points) => points * Math.exp(-points)));
  const variance = sum(expected.map((points) => points * points * Math.exp(-points) * -Math.expm1(-points)));
  // One part that expects ten points is empty once in 22,000 samples.
  return expectedInEmpty > mean + 4 * Math.sqrt(variance) + 10;
}
