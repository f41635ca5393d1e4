import { type FreeDraws, groupChances, type RatioTerms } from "@areaframe/kernel/adaptive";
import { mean, Random, sampleVariance } from "../statistics/index.ts";

export interface SimulatedMean {
  mean: number;
  monteCarloError: number;
  replicates: number;
  seed: number;
}

const replicates = 2000;
const seed = 1;

/** The mean ratio over random compatible samples. NaN if one of them has a zero denominator. */
export function simulateRatio(
  free: FreeDraws,
  { y, x, fixedY, denominators }: RatioTerms,
  nearZero: number,
  spend?: (steps: number) => void,
): SimulatedMean {
  // About one try in √(2π draws) has the right number of draws.
  spend?.(replicates * y.length * Math.sqrt(2 * Math.PI * free.draws));
  const groups = groupChances(free);
  const random = new Random(seed);
  const ratios: number[] = [];
  while (ratios.length < replicates) {
    let [draws, numerator, denominator] = [0, fixedY, denominators.fixed];
    for (let group = 0; group < groups.length; group++) {
      const { fewest, chances } = groups[group];
      let step = 0;
      for (let left = random.uniform(); step < chances.length - 1 && left >= chances[step]; step++) {
        left -= chances[step];
      }
      draws += fewest + step;
      numerator += (fewest + step) * y[group];
      denominator += (fewest + step) * x[group];
    }
    if (draws === free.draws)
      ratios.push(Math.abs(denominator) > nearZero ? numerator / denominator : Number.NaN);
  }
  return {
    mean: mean(ratios),
    monteCarloError: Math.sqrt(sampleVariance(ratios) / replicates),
    replicates,
    seed,
  };
}
