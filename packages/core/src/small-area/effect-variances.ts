import { sum } from "../statistics/index.ts";
import type { Frame } from "./frame.ts";

/** The variance of each area's effect, and of each cell's, over λ σ²_e. */
export interface EffectVariances {
  area: Float64Array;
  cell: Float64Array;
}

/** Fairfield Smith's b. Of ½, ¾ and 1, this had the least interval score in Western Cape. */
const heterogeneityIndex = 0.75;

/**
 * Fairfield Smith's law (1938): the variance of the mean of N neighbouring segments falls as N^−b. It is 1 at the
 * geometric mean over the land, so a place a sixteenth of that size has 8. None counts as less than one segment.
 */
function fairfieldSmith(sizes: Float64Array): Float64Array {
  const logs = sizes.map((size) => Math.log(Math.max(1, size)));
  const typical = sum(logs.map((log, i) => log * sizes[i])) / sum(sizes);
  return logs.map((log) => Math.exp(heterogeneityIndex * (typical - log)));
}

export const effectVariances = {
  "by-size": ({ areaCount, areaSize, size }: Frame): EffectVariances => ({
    area: fairfieldSmith(areaSize.subarray(0, areaCount)),
    cell: fairfieldSmith(size),
  }),
  equal: ({ areaCount, size }: Frame): EffectVariances => ({
    area: new Float64Array(areaCount).fill(1),
    cell: new Float64Array(size.length),
  }),
};

export type EffectsKind = keyof typeof effectVariances;
