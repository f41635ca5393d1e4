import { stratifiedSampler } from "../sampling/index.ts";
import type { Experiment } from "../simulation/index.ts";
import { criticalValue, interpolatedCriticalValues, marginOfError, sum } from "../statistics/index.ts";
import { type EstimatorName, traitsOf } from "./estimators.ts";
import type { VarianceKind } from "./linear-moments.ts";
import { type Census, sampleReader } from "./population.ts";
import { SampleFits } from "./sample-fits.ts";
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
  isTextbook?: boolean;
}

/** The targets run by variable, then estimator, then target of the frame. */
export function smallAreaExperiment(plan: SmallAreaPlan): Experiment {
  const { censuses, sampleSizes } = plan;
  const [{ frame, members }] = censuses;
  const degrees = sum(sampleSizes.map((n, h) => (n < members[h].length ? n - 1 : 0)));
  const critical = criticalValue(plan.confidence, degrees);
  const criticalAt = interpolatedCriticalValues(plan.confidence);
  const table = new Tabulation(frame, plan.lender);
  const fits = new SampleFits(table, plan.variance, plan.isTextbook);
  const calls = plan.estimators.map((name) => traitsOf(name).make(fits));
  const readers = censuses.map((census) => sampleReader(census, sum(sampleSizes)));
  return {
    truths: Float64Array.from(censuses.flatMap(({ totals }) => calls.flatMap(() => Array.from(totals)))),
    start(random, recorder) {
      const draw = stratifiedSampler(members, sampleSizes, random);
      return () => {
        const segments = draw();
        let target = 0;
        for (const read of readers) {
          fits.load(read(segments));
          for (let i = 0; i < calls.length; i++) {
            const answers = calls[i]();
            const { estimate, variance, conservativeVariance, spreads } = answers;
            let [lastDegrees, multiple] = [degrees, critical];
            const needsSample = plan.estimators[i] === "direct";
            for (let k = 0; k < estimate.length; k++) {
              const spread = spreads?.[k];
              if (spread) {
                const { margin, shift } = marginOfError(spread, criticalAt);
                recorder.record(target++, estimate[k], variance[k], margin, shift);
                continue;
              }
              const se = Math.sqrt(variance[k] < 0 ? conservativeVariance[k] : variance[k]);
              const own = fits.degreesOf(answers, k) ?? degrees;
              if (own !== lastDegrees) multiple = own === degrees ? critical : criticalAt(own);
              lastDegrees = own;
              const margin = needsSample && table.areaCount[k] === 0 ? Number.NaN : se && se * multiple;
              recorder.record(target++, estimate[k], variance[k], margin);
            }
          }
        }
      };
    },
  };
}
