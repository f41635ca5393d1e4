/**
 * One class's share of one stratum in each county. A county's share follows a beta distribution whose mean has the
 * odds of the stratum's mean μ, times the county's mapped odds of the class to the power b. Its correlation is ρ in
 * a county of typical size, and small places stray further (Fairfield Smith's law).
 * μ (Jeffreys' prior), ρ (prior 1/√ρ) and b are integrated out on a grid.
 */
import { sum } from "../statistics/index.ts";
import type { Cumulants } from "./skewed.ts";

/** A county's points in the stratum, and how many of them are of the class. That need not be whole. */
export interface Tally {
  points: number;
  found: number;
  /** Its area in the stratum, A_kh. */
  land: number;
  /** The odds of the class on the county's map, over those on the region's. */
  mappedOdds: number;
}

/** From counties that are nearly alike to counties that are nearly all or nothing, evenly in the logarithm. */
const correlations = Array.from({ length: 8 }, (_, step) => 0.002 * (0.5 / 0.002) ** (step / 7));
/**
 * If the map confuses classes at the same rates everywhere, Bayes' rule makes the odds in every stratum follow the
 * county's own, and b is 1. If what it misses has nothing to do with what it finds, b is 0. The prior is N(1, ½²).
 */
const powers = [0, 0.5, 1, 1.5];
/** Fairfield Smith's exponent: 0 if a large place strays as far as a small one, and 1 if its parts are independent. */
const sizePower = 0.75;
const meanSteps = 20;

/** The steps of work for each county, stratum and class. */
export const gridSize = correlations.length * powers.length * meanSteps;

/** By recurrence, and then Stirling's series. */
function logGamma(start: number): number {
  let x = start;
  let product = 1;
  for (; x < 8; x++) product *= x;
  const series = (1 / 12 - (1 / 360 - 1 / (1260 * x * x)) / (x * x)) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

/** The logarithm of a (a + 1) … (a + count − 1). */
function logRising(a: number, count: number): number {
  if (count > 20 || !Number.isInteger(count)) return logGamma(a + count) - logGamma(a);
  let product = 1;
  for (let i = 0; i < count; i++) product *= a + i;
  return Math.log(product);
}

interface GridPoint {
  /** A county's mean has the odds `odds × factors[county]`, and its beta's parameters add up to its strength. */
  odds: number;
  factors: readonly number[];
  strengths: readonly number[];
  logWeight: number;
}

/** What to multiply each county's odds by, so that counties of these weights have a mean share of `share`. */
function levelFor(share: number, factors: readonly number[], weights: readonly number[]): number {
  const [odds, whole] = [share / (1 - share), sum(weights)];
  let level = 1;
  for (let round = 0; round < 10; round++) {
    const found = sum(factors.map((factor, i) => weights[i] / (1 + 1 / (odds * level * factor)))) / whole;
    level *= (odds * (1 - found)) / found;
  }
  return level;
}

/** (A_kh / G_h)^¾, where G_h is the geometric mean of A_kh over the points. Points on no counted land take 1. */
function sizeFactors(tallies: readonly Tally[]): number[] {
  const counted = tallies.filter(({ land }) => land > 0);
  const logTypical =
    sum(counted.map(({ points, land }) => points * Math.log(land))) /
    sum(counted.map(({ points }) => points));
  return tallies.map(({ land }) => (land / Math.exp(logTypical)) ** sizePower || 1);
}

/** In arcsin √μ the prior is flat and the spread is known, so each ρ and b have a grid about their own best μ. */
function gridAt(
  correlation: number,
  power: number,
  tallies: readonly Tally[],
  sizes: readonly number[],
): GridPoint[] {
  const strengths = sizes.map((size) => (1 / correlation - 1) * size);
  const factors = tallies.map(({ mappedOdds }) => mappedOdds ** power);
  const sampled = [...tallies.keys()].filter((i) => tallies[i].points > 0);
  const worth = sampled.map((i) => tallies[i].points / (1 + (tallies[i].points - 1) / (1 + strengths[i])));
  const effective = sum(worth);
  const found = sum(sampled.map((i, place) => (worth[place] * tallies[i].found) / tallies[i].points));
  const share = (found + 0.5) / (effective + 1);
  const level = levelFor(
    share,
    sampled.map((i) => factors[i]),
    worth,
  );
  const [centre, halfWidth] = [Math.asin(Math.sqrt(share)), 3 / Math.sqrt(effective)];
  const from = Math.max(0, centre - halfWidth);
  const step = (Math.min(Math.PI / 2, centre + halfWidth) - from) / meanSteps;
  const logPrior = Math.log(step * Math.sqrt(correlation)) - 2 * (power - 1) ** 2;
  const shared = logPrior - sum(sampled.map((i) => logRising(strengths[i], tallies[i].points)));
  return Array.from({ length: meanSteps }, (_, place) => {
    const odds = level * Math.tan(from + (place + 0.5) * step) ** 2;
    let logWeight = shared;
    for (const i of sampled) {
      const beta = strengths[i] / (1 + odds * factors[i]);
      const own = tallies[i];
      logWeight += logRising(beta * odds * factors[i], own.found) + logRising(beta, own.points - own.found);
    }
    return { odds, factors, strengths, logWeight };
  });
}

/** The cumulants of a county's area of the class, at one point of the grid: those of a beta, times its land. */
function areaAt(
  { odds, factors, strengths }: GridPoint,
  { points, found, land }: Tally,
  county: number,
): Cumulants {
  const n = strengths[county] + points;
  const share = (strengths[county] / (1 + 1 / (odds * factors[county])) + found) / n;
  const variance = (land * land * share * (1 - share)) / (n + 1);
  return { mean: land * share, variance, third: (2 * land * (1 - 2 * share) * variance) / (n + 2) };
}

/**
 * The posterior of the class's area in each place, which is a list of counties. They are independent at one point
 * of the grid, and not over all of it. Some county must have a point.
 */
export function posteriorAreas(
  tallies: readonly Tally[],
  places: readonly (readonly number[])[],
): Cumulants[] {
  const sizes = sizeFactors(tallies);
  const all = correlations.flatMap((correlation) =>
    powers.flatMap((power) => gridAt(correlation, power, tallies, sizes)),
  );
  const highest = Math.max(...all.map(({ logWeight }) => logWeight));
  const grid = all.filter(({ logWeight }) => logWeight > highest - 16);
  const weights = grid.map(({ logWeight }) => Math.exp(logWeight - highest));
  const whole = sum(weights);
  return places.map((counties) => {
    let [first, square, cube] = [0, 0, 0];
    for (let i = 0; i < grid.length; i++) {
      let [mean, variance, third] = [0, 0, 0];
      for (const county of counties) {
        const own = areaAt(grid[i], tallies[county], county);
        mean += own.mean;
        variance += own.variance;
        third += own.third;
      }
      const weight = weights[i] / whole;
      first += weight * mean;
      square += weight * (variance + mean * mean);
      cube += weight * (third + mean * (3 * variance + mean * mean));
    }
    return {
      mean: first,
      variance: square - first * first,
      third: cube - 3 * first * square + 2 * first ** 3,
    };
  });
}
