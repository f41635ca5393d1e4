import { type DrawMoments, drawMoments, networkSums, type Route } from "@areaframe/kernel/adaptive";
import { mean, sampleVariance } from "../statistics/index.ts";
import { type Compatible, type Counted, cheaperRoute, drawValue, sumOverDraws } from "./compatible.ts";
import type { Base } from "./estimators.ts";

export interface LinearEstimate {
  estimate: number;
  /** Unbiased, and so sometimes negative. NaN for an initial sample of one. */
  variance: number;
  /** Never negative. It gives no credit for the averaging nor, if need be, for networks' negative covariances. */
  conservativeVariance: number;
  /** The variance of the plain estimator among the compatible samples, which averaging removes. */
  gain: number;
}

const noNetworks = { expanded: 0, pairs: 0, diagonal: 0, cross: 0 };

function freeMoments(compatible: Compatible, values: number[], route?: Route): DrawMoments {
  const { draws, sizes } = compatible;
  if (draws === 0) return { mean: 0, variance: 0, squares: 0 };
  if (route || sizes.some((size) => size > 1)) {
    return drawMoments(compatible, values, route ?? cheaperRoute(compatible, 4));
  }
  // Edge units alone: a simple random sample of them, as in (11) and (13).
  const spread = values.length > 1 ? sampleVariance(values) : 0;
  const variance = draws * (1 - draws / values.length) * spread;
  return { mean: draws * mean(values), variance, squares: (draws - 1) * spread };
}

/** The moments of all n draws: the fixed ones pooled with the free ones. */
function pooledMoments(compatible: Compatible, counted: Counted, route?: Route): DrawMoments {
  const { fixedHits, freeParts, draws, sample } = compatible;
  const freeValues = freeParts.map((part) => drawValue(counted, part));
  const free = freeMoments(compatible, freeValues, route);
  const fixedCount = sample.initialSize - draws;
  const fixedSum = sumOverDraws(fixedHits, counted);
  const fixedMean = fixedSum / fixedCount;
  let within = 0;
  for (let part = 0; part < fixedHits.length; part++) {
    const offset = drawValue(counted, part) - fixedMean;
    within += fixedHits[part] * offset * offset;
  }
  const gap = draws === 0 ? 0 : (fixedMean - free.mean / draws) ** 2 + free.variance / draws ** 2;
  const between = (gap * fixedCount * draws) / sample.initialSize;
  return { mean: fixedSum + free.mean, variance: free.variance, squares: within + free.squares + between };
}

/**
 * The `hh` (4) or `ht` (6) estimate of a total, averaged over the compatible samples, with the average of its
 * variance estimate less its variance among them.
 * The `ht` double sum over one-unit networks is the `hh` formula with the other draws counted as zero.
 */
export function linearEstimate(
  compatible: Compatible,
  totals: readonly number[],
  base: Base,
  route?: Route,
): LinearEstimate {
  const { sample } = compatible;
  const { populationSize, initialSize, sizes } = sample;
  // With only 24 bits, the origin times a network's size is exact, so a large common offset costs no digits.
  const origin = Math.fround(sumOverDraws(sample.hits, { sizes, totals, base, origin: 0 }) / initialSize);
  const moments = pooledMoments(compatible, { sizes, totals, base, origin }, route);
  const drawn = moments.mean + initialSize * origin;
  const networks = base === "ht" ? networkSums(sample, sizes, totals, "sample") : noNetworks;
  const expansion = populationSize / initialSize;
  const unsampled = populationSize - initialSize;
  const amongDraws = unsampled === 0 ? 0 : (expansion * unsampled * moments.squares) / (initialSize - 1);
  const plain = networks.pairs + 2 * networks.cross * drawn + amongDraws;
  const gain = expansion ** 2 * moments.variance;
  const bound = networks.diagonal + amongDraws;
  const isRounding = (difference: number): boolean => Math.abs(difference) <= 1e-13 * bound;
  return {
    estimate: networks.expanded + expansion * drawn,
    variance: isRounding(plain - gain) ? 0 : plain - gain,
    conservativeVariance: plain > 0 && !isRounding(plain) ? plain : bound,
    gain,
  };
}
