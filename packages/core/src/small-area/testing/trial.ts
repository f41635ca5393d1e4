import { runBlock, Tally } from "../../simulation/index.ts";
import { mean } from "../../statistics/index.ts";
import type { EstimatorName } from "../estimators.ts";
import { smallAreaExperiment } from "../experiment.ts";
import type { Census } from "../population.ts";

/** How one estimator's 95% intervals did. Areas whose truth is zero have no relative error, and are left out of `cv`. */
export interface Trial {
  coverage: number;
  areas: number;
  /** The areas whose intervals held less than 80% of the time. */
  low: number;
  /** Means over the areas: of the root MSE, and of that over the truth. */
  rootMse: number;
  cv: number;
  districts: { coverage: number; bias: number };
  region: { coverage: number; bias: number };
}

/** Draws many samples of a population that has districts. A district's `bias` is the mean size of theirs. */
export function tryEstimators(
  census: Census,
  sampleSizes: number[],
  estimators: EstimatorName[],
  replicates: number,
): Trial[] {
  const experiment = smallAreaExperiment({
    censuses: [census],
    sampleSizes,
    estimators,
    variance: "design",
    confidence: 0.95,
  });
  const tally = new Tally(experiment.truths);
  tally.merge(runBlock(experiment, 1, { stream: 0, replicates }));
  const { areaCount, areaSize } = census.frame;
  return estimators.map((_, e) => {
    const all = Array.from(areaSize, (_, k) => tally.performance(e * areaSize.length + k, "simulated"));
    const [areas, region, districts] = [all.slice(0, areaCount), all[areaCount], all.slice(areaCount + 1)];
    return {
      coverage: mean(areas.map(({ coverage }) => coverage)),
      areas: areaCount,
      low: areas.filter(({ coverage }) => coverage < 0.8).length,
      rootMse: mean(areas.map(({ mse }) => Math.sqrt(mse))),
      cv: mean(areas.flatMap(({ mse, truth }) => (truth ? Math.sqrt(mse) / truth : []))),
      districts: {
        coverage: mean(districts.map(({ coverage }) => coverage)),
        bias: mean(districts.map(({ bias, truth }) => Math.abs(bias / truth))),
      },
      region: { coverage: region.coverage, bias: region.bias / region.truth },
    };
  });
}
