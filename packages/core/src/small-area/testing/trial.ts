import { type Recorder, Tally } from "../../simulation/index.ts";
import { type IntervalFigures, IntervalTally } from "../../simulation/testing/intervals.ts";
import { mean, Random } from "../../statistics/index.ts";
import type { EstimatorName } from "../estimators.ts";
import { smallAreaExperiment } from "../experiment.ts";
import type { Census } from "../population.ts";

/** How one estimator's 95% intervals did for the areas, the districts and the region. */
export interface Trial extends IntervalFigures {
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
  const { areaCount, areaSize } = census.frame;
  const ofAreas = estimators.map(() => new IntervalTally(census.totals.subarray(0, areaCount)));
  const record: Recorder["record"] = (target, estimate, variance, margin, shift) => {
    tally.record(target, estimate, variance, margin, shift);
    const [e, k] = [Math.floor(target / areaSize.length), target % areaSize.length];
    if (k < areaCount) ofAreas[e].record(k, estimate, Math.max(0, estimate - margin), estimate + margin);
  };
  const replicate = experiment.start(new Random(1, 0), { record });
  for (let i = 0; i < replicates; i++) replicate();
  return estimators.map((_, e) => {
    const all = Array.from(areaSize, (_, k) => tally.performance(e * areaSize.length + k, "simulated"));
    const [region, districts] = [all[areaCount], all.slice(areaCount + 1)];
    return {
      ...ofAreas[e].figures(),
      districts: {
        coverage: mean(districts.map(({ coverage }) => coverage)),
        bias: mean(districts.map(({ bias, truth }) => Math.abs(bias / truth))),
      },
      region: { coverage: region.coverage, bias: region.bias / region.truth },
    };
  });
}
