import type { EvaluateRow } from "@areaframe/base";
import { rankEstimators } from "../diagnostics/index.ts";
import { type Evaluation, evaluateRow, type Performance } from "../simulation/index.ts";
import { finiteOrNull, sum } from "../statistics/index.ts";
import { type TwoPhaseTarget, targetOf } from "./experiment.ts";
import type { TwoPhasePlan } from "./population.ts";
import { totalsBySegment, varianceAmongSegments } from "./spread.ts";

/** The paper's claim, for one variable: that subsampling by strata beats subsampling within segments. */
export interface TwoPhaseClaim {
  variable: string;
  /** `null` if the two designs are equal, or closer than the simulation can tell, or two-stage wins on more tracts. */
  holds: boolean | null;
  /** The variance that each design's subsampling adds to that of enumerating the sampled segments in full. */
  twoPhaseAddedVariance: number;
  twoStageAddedVariance: number;
  /** The standard error of the difference between the two; `null` if they are exact. */
  monteCarloError: number | null;
}

/** The mean number of tracts that each design visits. */
export interface MeanTracts {
  firstPhase: number;
  twoPhase: number;
  twoStage: number;
}

/** Whether two-stage sampling visits at most 5% more tracts, so that it can fairly be said to win. */
export function areComparable({ twoPhase, twoStage }: MeanTracts): boolean {
  return twoStage <= 1.05 * twoPhase;
}

export interface TwoPhaseEvaluation {
  rows: EvaluateRow[];
  claims: TwoPhaseClaim[];
  meanTracts: MeanTracts;
}

/** A mean over samples, with its Monte Carlo error unless every sample was listed. */
interface Mean {
  value: number;
  error?: number;
}

function meanOf({ bias, monteCarloError }: Performance): Mean {
  return { value: bias, error: monteCarloError?.bias };
}

/**
 * Each design's variance is the exact one of the first phase, the first term of (2), plus the mean of what its
 * subsampling adds. Only that mean is ever simulated, so the designs are told apart far more finely than by the
 * spread of their estimates. `listed`, from `listFirstPhases`, makes it exact too.
 */
export function evaluateTwoPhase(
  plan: TwoPhasePlan,
  names: readonly string[],
  simulated: Performance[],
  listed: Performance[] = simulated,
): TwoPhaseEvaluation {
  const { populationSegments, sampledSegments } = plan;
  const meanTracts = {
    firstPhase: (plan.segments.length * sampledSegments) / populationSegments,
    twoPhase: listed[targetOf(0, "subsampledTracts")].bias,
    twoStage: listed[targetOf(0, "twoStageTracts")].bias,
  };
  const rows: EvaluateRow[] = [];
  const claims = plan.variables.map((y, index): TwoPhaseClaim => {
    const sampled = (name: TwoPhaseTarget): Performance => simulated[targetOf(index, name)];
    const known = (name: TwoPhaseTarget): Mean => meanOf(listed[targetOf(index, name)]);
    const spread = varianceAmongSegments(totalsBySegment(plan, y), populationSegments);
    const between = (populationSegments * (populationSegments - sampledSegments) * spread) / sampledSegments;
    const [twoPhase, twoStage, gain] = [
      known("twoPhaseAdded"),
      known("twoStageAdded"),
      known("twoPhaseGain"),
    ];
    const within = known("withinAdded").value;
    const common = { variable: names[index], truth: sum(y), baselineMse: between + twoStage.value };
    const unbiased = (added: Mean, own: Pick<Evaluation, "estimator"> & Partial<Evaluation>): void => {
      const closedForm = { bias: 0, variance: between + added.value, method: "exact" as const };
      const row = evaluateRow({ ...common, closedForm, ...own });
      rows.push(added.error === undefined ? row : asSimulated(row, added.error));
    };
    unbiased(twoPhase, {
      estimator: "expansion",
      performance: sampled("expansion"),
      components: { between, within, covariance: twoPhase.value - within },
    });
    if (plan.x) {
      const performance = sharpened(sampled("ratio"), between, sampled("ratioShift"), sampled("ratioAdded"));
      rows.push(evaluateRow({ ...common, estimator: "ratio", performance }));
    }
    unbiased({ value: 0 }, { estimator: "first-phase", performance: sampled("firstPhase") });
    unbiased(twoStage, {
      estimator: "two-stage",
      components: { between, within: twoStage.value },
      flags: meanTracts.twoStage > meanTracts.twoPhase * (1 + 1e-12) ? ["more-tracts"] : [],
    });
    const isClear = Math.abs(gain.value) > 3 * (gain.error ?? 0) + 1e-12 * common.baselineMse;
    return {
      variable: names[index],
      holds: isClear && (gain.value > 0 || areComparable(meanTracts)) ? gain.value > 0 : null,
      twoPhaseAddedVariance: twoPhase.value,
      twoStageAddedVariance: twoStage.value,
      monteCarloError: finiteOrNull(gain.error ?? Number.NaN),
    };
  });
  return { rows, claims, meanTracts };
}

/**
 * The subsample of least MSE for the first variable. No margin is allowed, so that it agrees with the claim, and
 * coverage is not judged, as two-stage sampling has no interval here.
 */
export function bestSubsample({ rows }: TwoPhaseEvaluation): EvaluateRow {
  const standings = rows
    .filter(({ variable, estimator }) => variable === rows[0].variable && estimator !== "first-phase")
    .map((row) => ({ row, error: row.mse ?? Infinity }));
  return rankEstimators(standings, { tolerance: 1 }).best.row;
}

function asSimulated(row: EvaluateRow, error: number): EvaluateRow {
  const monteCarloError = { variance: finiteOrNull(error), mse: finiteOrNull(error), ...row.monteCarloError };
  return { ...row, method: "simulated", monteCarloError };
}

/**
 * The ratio's performance with full enumeration as a control variate: that is unbiased with a known variance, so only
 * the ratio's departure from it need be simulated. This does not apply where some samples give no ratio.
 */
function sharpened(plain: Performance, between: number, shift: Performance, added: Performance): Performance {
  const [bias, extra] = [meanOf(shift), meanOf(added)];
  const mse = between + extra.value;
  const variance = mse - bias.value ** 2;
  if (plain.failures || !plain.monteCarloError || !(variance >= 0)) return plain;
  const [biasError = Number.NaN, mseError = Number.NaN] = [bias.error, extra.error];
  const monteCarloError = { ...plain.monteCarloError, bias: biasError, variance: mseError, mse: mseError };
  return { ...plain, bias: bias.value, variance, mse, monteCarloError };
}
