import { countPatterns, type FreeDraws, type Route } from "@areaframe/kernel/adaptive";
import type { Averaging, Base } from "./estimators.ts";
import type { AdaptiveSample } from "./sample.ts";

/** The initial samples that an estimator is averaged over: what they share, and the draws that are free. */
export interface Compatible extends FreeDraws {
  sample: AdaptiveSample;
  /** The draws in each part of the sample that all of them have. */
  fixedHits: number[];
  /** The part of the sample that each group of the free draws is. */
  freeParts: number[];
}

export function compatibleWith(sample: AdaptiveSample, averaging: Averaging): Compatible {
  const { networkCount, edgeCount } = sample;
  const fixedHits = sample.hits.slice();
  const freeParts: number[] = [];
  let draws = 0;
  if (averaging !== "none") {
    for (let part = averaging === "rb" ? 0 : networkCount; part < networkCount + edgeCount; part++) {
      fixedHits[part] = part < networkCount ? 1 : 0;
      draws += sample.hits[part] - fixedHits[part];
      if (sample.sizes[part] > fixedHits[part]) freeParts.push(part);
    }
  }
  if (draws === 0) freeParts.length = 0;
  return { sample, fixedHits, freeParts, sizes: freeParts.map((part) => sample.sizes[part]), draws };
}

/** A variable in a sample, as one of the two estimators counts it. */
export interface Counted {
  sizes: readonly number[];
  totals: readonly number[];
  base: Base;
  /** Subtracted from the value of every draw. */
  origin: number;
}

/**
 * What a draw in this part of the sample adds to an estimate, in units of N / n.
 * For `hh` that is the network's mean. For `ht` a network of several units counts once, not by the draw.
 */
export function drawValue({ sizes, totals, base, origin }: Counted, part: number): number {
  const size = sizes[part];
  return base === "ht" && size > 1 ? -origin : (totals[part] - size * origin) / size;
}

/** The sum of the values of these draws. */
export function sumOverDraws(hits: readonly number[], counted: Counted): number {
  let total = 0;
  for (let part = 0; part < hits.length; part++)
    if (hits[part]) total += hits[part] * drawValue(counted, part);
  return total;
}

/** Enumeration, if it costs no more than this many passes through the polynomial product. */
export function cheaperRoute(free: FreeDraws, passes: number): Route {
  return countPatterns(free, passes * (free.draws + 1)) < Infinity ? "enumeration" : "polynomial";
}
