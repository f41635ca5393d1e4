import { stratifiedSampler } from "../sampling/index.ts";
import type { Experiment } from "../simulation/index.ts";
import { criticalValue, sum } from "../statistics/index.ts";
import { type EstimatorName, Estimators } from "./estimators.ts";
import type { VarianceKind } from "./linear-moments.ts";
import { type Census, sampleReader } from "./population.ts";
import { Tabulation } from "./tabulation.ts";

/** Stratified simple random samples from a known population. */
export interface SmallAreaPlan {
  /** One for each variable, all of the same segments. */
  censuses: Census[];
  sampleSizes: number[];
  /** See `Tabulation.lender`. */
  lender?: Int32Array;
  estimators: EstimatorName[];
  variance: VarianceKind;
  confidence: number;
}

/** The targets run by variable, then estimator, then area, with the region last. */
export function smallAreaExperiment(plan: SmallAreaPlan): Experiment {
  const { censuses, sampleSizes } = plan;
  const [{ frame, members }] = censuses;
  const degrees = sum(sampleSizes.map((n, h) => (n < members[h].length ? n - 1 : 0)));
  const critical = criticalValue(plan.confidence, degrees);
  const table = new Tabulation(frame, plan.lender);
  const estimators = new Estimators(table, plan.variance);
  const calls = plan.estimators.map((name) => estimators.get(name));
  const readers = censuses.map((census) => sampleReader(census, sum(sampleSizes)));
  return {
    truths: Float64Array.from(censuses.flatMap(({ totals }) => calls.flatMap(() => Array.from(totals)))),
    start(random, recorder) {
      const draw = stratifiedSampler(members, sampleSizes, random);
      return () => {
        const segments = draw();
        let target = 0;
        for (const read of readers) {
          estimators.load(read(segments));
          for (let i = 0; i < calls.length; i++) {
            const { estimate, variance, conservativeVariance } = calls[i]();
            const needsSample = plan.estimators[i] === "direct";
            for (let k = 0; k < estimate.length; k++) {
              const se = Math.sqrt(variance[k] < 0 ? conservativeVariance[k] : variance[k]);
              const margin = needsSample && table.areaCount[k] === 0 ? Number.NaN : se && se * critical;
              recorder.record(target++, estimate[k], variance[k], margin);
            }
          }
        }
      };
    },
  };
}
