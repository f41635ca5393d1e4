import { type Experiment, type Performance, type Recorder, Tally } from "../simulation/index.ts";
import { type IntervalKind, intervalRecorder } from "../skew/index.ts";
import { isAmount, subsets, sum } from "../statistics/index.ts";
import { compatibleWith } from "./compatible.ts";
import { estimateAdaptive } from "./estimate.ts";
import { type AdaptiveEstimator, formOf } from "./estimators.ts";
import { linearEstimate } from "./linear.ts";
import type { Networks, Variable } from "./networks.ts";
import { growSample, totalsIn } from "./sample.ts";

/** An adaptive design on a known population, as plain data. */
export interface AdaptivePlan {
  networks: Networks;
  initialSize: number;
  variables: Variable[];
  /** The auxiliary, and each variable's `residualVariable`. */
  auxiliary?: { x: Variable; residuals: Variable[] };
  estimators: AdaptiveEstimator[];
  confidence: number;
  interval?: IntervalKind;
}

/** The target of an estimator's estimate. The next is the variance that its averaging removed. */
export function targetOf(plan: AdaptivePlan, variable: number, estimator: number): number {
  return 1 + 2 * (variable * plan.estimators.length + estimator);
}

export const finalSizeTarget = 0;

function truthsOf({ variables, estimators }: AdaptivePlan): Float64Array {
  const totals = variables.map(({ values }) => sum(values));
  return Float64Array.from([0, ...totals.flatMap((total) => estimators.flatMap(() => [total, 0]))]);
}

/** Returns the function that records every target for one initial sample. */
function observer(plan: AdaptivePlan): (initial: Int32Array, recorder: Recorder) => void {
  const { networks, estimators, auxiliary } = plan;
  const record = intervalRecorder(plan);
  const amounts = plan.variables.map(({ values }) => isAmount(values));
  const populationTotal = auxiliary ? sum(auxiliary.x.values) : 0;
  return (initial, recorder) => {
    const sample = growSample(networks, initial, networks.networkOf.length);
    recorder.record(finalSizeTarget, sum(sample.sizes), Number.NaN, Number.NaN);
    const settings = auxiliary && { auxiliary: { totals: totalsIn(sample, auxiliary.x), populationTotal } };
    plan.variables.forEach((variable, v) => {
      const residuals = auxiliary && totalsIn(sample, auxiliary.residuals[v]);
      estimateAdaptive(sample, totalsIn(sample, variable), estimators, settings).forEach((answer, e) => {
        const target = targetOf(plan, v, e);
        record(recorder, target, answer, amounts[v]);
        const { base, averaging, ratio } = formOf(answer.estimator);
        let gain = averaging === "none" ? 0 : answer.gain;
        if (residuals && ratio && averaging !== "none") {
          gain = linearEstimate(compatibleWith(sample, averaging), residuals, base).gain;
        }
        recorder.record(target + 1, gain, Number.NaN, Number.NaN);
      });
    });
  };
}

export function adaptiveExperiment(plan: AdaptivePlan): Experiment {
  const observe = observer(plan);
  const populationSize = plan.networks.networkOf.length;
  return {
    truths: truthsOf(plan),
    start(random, recorder) {
      const units = new Int32Array(populationSize);
      for (let unit = 0; unit < populationSize; unit++) units[unit] = unit;
      const initial = units.subarray(0, plan.initialSize);
      return () => {
        random.shuffleFront(units, plan.initialSize);
        observe(initial, recorder);
      };
    },
  };
}

/** The performance of each target over every possible initial sample. */
export function listInitialSamples(plan: AdaptivePlan): Performance[] {
  const truths = truthsOf(plan);
  const tally = new Tally(truths);
  const observe = observer(plan);
  for (const initial of subsets(plan.networks.networkOf.length, plan.initialSize)) observe(initial, tally);
  return Array.from(truths, (_, target) => tally.performance(target, "listed"));
}
