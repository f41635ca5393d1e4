/**
 * One class's share of one stratum in each county. A county's share follows a beta distribution of correlation ρ,
 * whose mean has the odds of the stratum's mean μ, times the county's mapped odds of the class to the power b.
 * μ (Jeffreys' prior), ρ (prior 1/√ρ) and b are integrated out on a grid.
 */
import { sum } from "../statistics/index.ts";
import type { Cumulants } from "./skewed.ts";

/** A county's points in the stratum, and how many of them are of the class. That need not be whole. */
export interface Tally {
  points: number;
  found: number;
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
  /** A county's mean has the odds `odds × factors[county]`, and its beta's two parameters add up to `strength`. */
  odds: number;
  factors: readonly number[];
  strength: number;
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

/** In arcsin √μ the prior is flat and the spread is known, so each ρ and b have a grid about their own best μ. */
function gridAt(correlation: number, power: number, tallies: readonly Tally[]): GridPoint[] {
  const factors = tallies.map(({ mappedOdds }) => mappedOdds ** power);
  const sampled = [...tallies.keys()].filter((i) => tallies[i].points > 0);
  const worth = sampled.map((i) => tallies[i].points / (1 + (tallies[i].points - 1) * correlation));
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
  const strength = 1 / correlation - 1;
  const logPrior = Math.log(step * Math.sqrt(correlation)) - 2 * (power - 1) ** 2;
  const shared = logPrior - sum(sampled.map((i) => logRising(strength, tallies[i].points)));
  return Array.from({ length: meanSteps }, (_, place) => {
    const odds = level * Math.tan(from + (place + 0.5) * step) ** 2;
    let logWeight = shared;
    for (const i of sampled) {
      const beta = strength / (1 + odds * factors[i]);
      const own = tallies[i];
      logWeight += logRising(beta * odds * factors[i], own.found) + logRising(beta, own.points - own.found);
    }
    return { odds, factors, strength, logWeight };
  });
}

/** The posterior of each county's share. Some county must have a point. */
export function countyShares(tallies: readonly Tally[]): Cumulants[] {
  const all = correlations.flatMap((correlation) =>
    powers.flatMap((power) => gridAt(correlation, power, tallies)),
  );
  const highest = Math.max(...all.map(({ logWeight }) => logWeight));
  const grid = all.filter(({ logWeight }) => logWeight > highest - 16);
  const weights = grid.map(({ logWeight }) => Math.exp(logWeight - highest));
  const whole = sum(weights);
  return tallies.map(({ points, found }, county) => {
    let [mean, square, cube] = [0, 0, 0];
    for (let i = 0; i < grid.length; i++) {
      const { odds, factors, strength } = grid[i];
      const a = strength / (1 + 1 / (odds * factors[county])) + found;
      const n = strength + points;
      const first = ((weights[i] / whole) * a) / n;
      const second = (first * (a + 1)) / (n + 1);
      mean += first;
      square += second;
      cube += (second * (a + 2)) / (n + 2);
    }
    return { mean, variance: square - mean * mean, third: cube - 3 * mean * square + 2 * mean ** 3 };
  });
}
