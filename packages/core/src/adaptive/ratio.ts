import {
  countPatterns,
  denominatorsOf,
  listedRatio,
  networkSums,
  productRatio,
  type RatioTerms,
  type Route,
} from "@areaframe/kernel/adaptive";
import { type Compatible, cheaperRoute, drawValue, sumOverDraws } from "./compatible.ts";
import type { Base } from "./estimators.ts";
import { type SimulatedMean, simulateRatio } from "./simulated-ratio.ts";

export interface Ratio {
  /** NaN if a denominator is zero. */
  value: number;
  /** Whether the denominator is positive in some compatible samples and negative in others. */
  changesSign?: boolean;
  simulation?: SimulatedMean;
}

export interface RatioSettings {
  /** Forces a route. By default the cheaper one is taken. */
  route?: Route;
  /** Told of work that was not foreseen, before it starts. */
  spend?: (steps: number) => void;
}

/** About the number of points in the polynomial route's integral. */
export const integralPoints = 36;
const mostListingSteps = 2e7;

/** The sum that all compatible samples share, and each group's value, in units of N / n. */
function termsOf(compatible: Compatible, totals: readonly number[], base: Base): [number, number[]] {
  const { sample, fixedHits, freeParts } = compatible;
  const counted = { sizes: sample.sizes, totals, base, origin: 0 };
  const expanded = base === "ht" ? networkSums(sample, sample.sizes, totals, "sample").expanded : 0;
  const fixed = sumOverDraws(fixedHits, counted) + (expanded * sample.initialSize) / sample.populationSize;
  return [fixed, freeParts.map((part) => drawValue(counted, part))];
}

/** How near zero a sum of these, in units of N / n, is taken to be zero. Only mixed signs can cancel. */
export function roundingOf(x: readonly number[]): number {
  const isMixed = x.some((value) => value > 0) && x.some((value) => value < 0);
  return isMixed ? 1e-14 * x.reduce((total, value) => total + Math.abs(value), 0) : 0;
}

/** The ratio of the y estimate to the x estimate, averaged over the compatible samples: (20) and (22). */
export function averagedRatio(
  compatible: Compatible,
  yTotals: readonly number[],
  xTotals: readonly number[],
  base: Base,
  settings: RatioSettings,
): Ratio {
  const [fixedY, y] = termsOf(compatible, yTotals, base);
  const [fixedX, x] = termsOf(compatible, xTotals, base);
  const terms: RatioTerms = { y, x, fixedY, denominators: denominatorsOf(compatible, x, fixedX) };
  const { smallest, largest } = terms.denominators;
  const nearZero = roundingOf(xTotals);
  if (Math.min(Math.abs(smallest), Math.abs(largest)) <= nearZero) return { value: Number.NaN };
  if (largest < 0) {
    const negated = xTotals.map((total) => -total);
    return { value: -averagedRatio(compatible, yTotals, negated, base, settings).value };
  }
  if (smallest > 0) {
    const isListed = (settings.route ?? cheaperRoute(compatible, integralPoints)) === "enumeration";
    return { value: isListed ? listedRatio(compatible, terms, nearZero) : productRatio(compatible, terms) };
  }
  const listingSteps = x.length * countPatterns(compatible, mostListingSteps / x.length);
  if (listingSteps < Infinity) {
    settings.spend?.(listingSteps);
    return { value: listedRatio(compatible, terms, nearZero), changesSign: true };
  }
  const simulation = simulateRatio(compatible, terms, nearZero, settings.spend);
  return { value: simulation.mean, changesSign: true, simulation };
}

/** y − Rx, with what is only rounding set to zero. */
export function residualOf(y: number, x: number, ratio: number): number {
  const residual = y - ratio * x;
  return Math.abs(residual) <= 1e-14 * Math.abs(y) ? 0 : residual;
}
