import type { Experiment } from "../simulation/index.ts";
import { type IntervalKind, intervalRecorder } from "../skew/index.ts";
import { isAmount, type Random, sum } from "../statistics/index.ts";
import { type Collapsing, collapse } from "./collapse.ts";
import { type PlannedStratum, weightOf } from "./design.ts";
import { drawPsu, drawSegments } from "./draw.ts";
import { estimateBy, type PpsEstimator } from "./estimators.ts";

/** One way to draw, and the estimators to apply to its samples. */
export interface PpsTrial {
  strata: PlannedStratum[];
  estimators: PpsEstimator[];
}

export interface PpsPlan {
  trials: PpsTrial[];
  variables: Float64Array[];
  x?: Float64Array;
  confidence: number;
  interval?: IntervalKind;
}

/** Draws and estimates as `draw` and `estimate` do. The targets run by trial, then variable, then estimator. */
export function ppsExperiment(plan: PpsPlan): Experiment {
  const { trials, variables, x } = plan;
  const totals = variables.map((y) => sum(y));
  const xTotal = x ? sum(x) : Number.NaN;
  const record = intervalRecorder(plan);
  const amounts = variables.map((y) => isAmount(y));
  const weights = new Float64Array(variables[0].length);
  return {
    truths: Float64Array.from(
      trials.flatMap(({ estimators }) => totals.flatMap((total) => estimators.map(() => total))),
    ),
    start: (random, recorder) => () => {
      let target = 0;
      for (const { strata, estimators } of trials) {
        const sample = drawSample(strata, weights, random);
        const auxiliary = x && { x: sample.totalsOf(x), xTotal };
        for (const [v, values] of variables.entries()) {
          const y = sample.totalsOf(values);
          for (const name of estimators) {
            const answer = estimateBy(name, sample, y, auxiliary);
            record(recorder, target++, answer, amounts[v]);
          }
        }
      }
    },
  };
}

/** Writes the drawn rows' weights into `weights`; the others' are never read. */
function drawSample(strata: readonly PlannedStratum[], weights: Float64Array, random: Random): Collapsing {
  const observed = strata.map((stratum) => {
    const rows: number[] = [];
    for (const part of drawPsu(stratum, random).parts) {
      const weight = weightOf(part);
      for (const row of drawSegments(part, random)) {
        weights[row] = weight;
        rows.push(row);
      }
    }
    return { rows, isCertain: stratum.psus.length === 1 };
  });
  return collapse(observed, weights);
}

/** About how many steps one replicate of a trial takes. */
export function trialSteps({ strata, estimators }: PpsTrial, variables: number): number {
  const psus = strata.flatMap((stratum) => stratum.psus);
  const segments = sum(
    psus.map(({ probability, parts }) => probability * sum(parts.map(({ take }) => take))),
  );
  return psus.length + variables * (segments + strata.length * estimators.length);
}
