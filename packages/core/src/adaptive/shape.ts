import { type Shape, shapeOf } from "../skew/index.ts";
import type { Base } from "./estimators.ts";
import { hitChance } from "./probabilities.ts";
import type { AdaptiveSample } from "./sample.ts";

/** The shape of the plain estimator's error, which stands for that of its averages. `hh` sums draws, and `ht` networks. */
export function shapeOfTotal(sample: AdaptiveSample, totals: readonly number[], base: Base): Shape {
  const { sizes, hits, initialSize, populationSize } = sample;
  // No more parts are listed than units were drawn, and the chances depend on sizes alone.
  const [values, chances, draws] = [0, 1, 2].map(() => new Float64Array(initialSize));
  const bySize: number[] = [];
  let count = 0;
  let estimate = 0;
  for (let part = 0; part < hits.length; part++) {
    if (hits[part] === 0) continue;
    const isOnce = base === "ht" && sizes[part] > 1;
    if (isOnce) bySize[sizes[part]] ??= hitChance(sample, sizes[part]);
    const chance = isOnce ? bySize[sizes[part]] : initialSize / populationSize;
    const expectedDraws = (sizes[part] * initialSize) / populationSize;
    const value = totals[part] / (isOnce ? chance : expectedDraws);
    for (let times = isOnce ? 1 : hits[part]; times > 0; times--) {
      values[count] = value;
      chances[count] = chance;
      draws[count++] = isOnce ? expectedDraws / chance : 1;
      estimate += value;
    }
  }
  for (let i = 0; i < count; i++) values[i] -= (draws[i] * estimate) / initialSize;
  return shapeOf(values.subarray(0, count), (i) => 1 - chances[i]);
}
