import { type InitialDesign, networkSums } from "@areaframe/kernel/adaptive";
import { sampleVariance, sum } from "../statistics/index.ts";
import type { Base } from "./estimators.ts";
import { type Networks, type Variable, variableOn } from "./networks.ts";
import { hitChance } from "./probabilities.ts";
import { residualOf } from "./ratio.ts";

/** The variance of the expanded total of a simple random sample, whose size need not be whole. */
export function simpleRandomVariance(values: Float64Array, size: number): number {
  return size >= values.length ? 0 : (values.length * (values.length - size) * sampleVariance(values)) / size;
}

/** The true variance of the `hh` (5) or `ht` (8) estimate of the total. */
export function trueVariance(
  networks: Networks,
  variable: Variable,
  initialSize: number,
  base: Base,
): number {
  const { networkOf, sizes } = networks;
  const { values, networkTotals } = variable;
  const origin = Math.fround(values[0]);
  const drawValues = values.map((value, unit) => {
    const network = networkOf[unit];
    if (network < 0 || sizes[network] === 1) return value - origin;
    return base === "ht" ? -origin : (networkTotals[network] - sizes[network] * origin) / sizes[network];
  });
  const amongDraws = simpleRandomVariance(drawValues, initialSize);
  if (base === "hh") return amongDraws;
  const design = { populationSize: values.length, initialSize };
  const { pairs, cross, diagonal } = networkSums(design, sizes, networkTotals, "population");
  const variance = pairs + 2 * cross * (sum(drawValues) + values.length * origin) + amongDraws;
  return variance <= 1e-13 * (diagonal + amongDraws) ? 0 : variance;
}

/** y − Rx, with R the ratio of the population's totals: its variances are (17), (19), (25) and (27). */
export function residualVariable(networks: Networks, y: Variable, x: Variable): Variable {
  const ratio = sum(y.values) / sum(x.values);
  return variableOn(
    networks,
    y.values.map((value, unit) => residualOf(value, x.values[unit], ratio)),
  );
}

export interface ExpectedSample {
  /** The expected number of distinct units visited (Thompson 1990). */
  finalSize: number;
  /** The expected number of networks found. */
  networks: number;
  /** The chance that no initial unit meets the condition. */
  noNetworkChance: number;
  /** The expected initial units that fall in a network or beside one. */
  clusteredDraws: number;
}

/** A unit is visited if the initial sample hits its own network, or any network of which it is an edge unit. */
export function expectedSample({ networkOf, sizes, edges }: Networks, initialSize: number): ExpectedSample {
  const design: InitialDesign = { populationSize: networkOf.length, initialSize };
  // Thompson's m + a: the units whose selection brings this one into the sample.
  const inclusionCounts = Float64Array.from(networkOf, (network) => (network < 0 ? 1 : sizes[network]));
  edges.forEach((units, network) => {
    for (const unit of units) inclusionCounts[unit] += sizes[network];
  });
  const known = new Map<number, number>();
  const chanceOf = (size: number): number => {
    if (!known.has(size)) known.set(size, hitChance(design, size));
    return known.get(size) as number;
  };
  const clustered = inclusionCounts.reduce(
    (count, size, unit) => count + Number(size > 1 || networkOf[unit] >= 0),
    0,
  );
  return {
    finalSize: sum(inclusionCounts.map(chanceOf)),
    networks: sum(sizes.map(chanceOf)),
    noNetworkChance: 1 - chanceOf(sum(sizes)),
    clusteredDraws: clustered * chanceOf(1),
  };
}

/**
 * How many a sample hits, on average, of the networks that weigh most in an estimate and make up half of
 * Σ y²/α. A simulation says little about the MSE until it has hit them many times.
 */
export function decisiveHits(
  { networkOf, sizes }: Networks,
  { networkTotals }: Variable,
  initialSize: number,
): number {
  const design: InitialDesign = { populationSize: networkOf.length, initialSize };
  const terms = sizes
    .map((size, network) => {
      const chance = hitChance(design, size);
      return { chance, square: (networkTotals[network] / chance) ** 2 };
    })
    .sort((a, b) => b.square - a.square);
  let left = sum(terms.map(({ chance, square }) => chance * square)) / 2;
  let hits = 0;
  for (const { chance, square } of terms) {
    hits += chance;
    left -= chance * square;
    if (left < 0) return hits;
  }
  return Infinity;
}
