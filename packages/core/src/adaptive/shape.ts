import { type Shape, shapeOf } from "../skew/index.ts";
import type { Base } from "./estimators.ts";
import { hitChance } from "./probabilities.ts";
import type { AdaptiveSample } from "./sample.ts";

/** The shape of the plain estimator's error, which stands for that of its averages. `hh` sums draws, and `ht` networks. */
export function shapeOfTotal(sample: AdaptiveSample, totals: readonly number[], base: Base): Shape {
  const { sizes, hits, initialSize, populationSize } = sample;
  const values: number[] = [];
  const chances: number[] = [];
  const draws: number[] = [];
  let estimate = 0;
  for (let part = 0; part < hits.length; part++) {
    if (hits[part] === 0) continue;
    const isOnce = base === "ht" && sizes[part] > 1;
    const chance = isOnce ? hitChance(sample, sizes[part]) : initialSize / populationSize;
    const expectedDraws = (sizes[part] * initialSize) / populationSize;
    const value = totals[part] / (isOnce ? chance : expectedDraws);
    for (let times = isOnce ? 1 : hits[part]; times > 0; times--) {
      values.push(value);
      chances.push(chance);
      draws.push(isOnce ? expectedDraws / chance : 1);
      estimate += value;
    }
  }
  const deviations = values.map((value, i) => value - (draws[i] * estimate) / initialSize);
  return shapeOf(deviations, (i) => 1 - chances[i]);
}
