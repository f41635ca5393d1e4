import type { EvaluateRow } from "@areaframe/base";
import { finiteOrNull } from "../statistics/index.ts";
import type { Performance } from "./tally.ts";

/** What is known of one estimator on one population: a closed form, its performance over samples, or both. */
export interface Evaluation {
  variable: string;
  area?: string | null;
  district?: string | null;
  estimator: string;
  truth: number;
  /** Stated in place of the bias and variance over samples, where given. */
  closedForm?: { bias: number; variance: number; method: "exact" | "approximate" };
  performance?: Performance;
  /** The MSE that `efficiency` compares with. */
  baselineMse: number;
  flags?: readonly string[];
  components?: Record<string, number>;
}

/** The flags that `evaluateRow` can add. */
export const evaluateFlags: Record<string, string> = {
  "sometimes-undefined": "Some samples give no estimate; the figures are over those that do.",
  "sometimes-no-interval": "Some samples give no interval; they count as missing the truth.",
  "coverage-unknown": "No intervals were computed, so their coverage and width are unknown.",
  "zero-truth": "The true value is zero, so there is no coefficient of variation.",
  "no-efficiency": "This MSE is zero, or it or the baseline's is unknown, so there is no ratio of the two.",
};

/** The mean squared error that `evaluateRow` states. */
export function mseOf({ closedForm, performance }: Pick<Evaluation, "closedForm" | "performance">): number {
  return closedForm ? closedForm.variance + closedForm.bias ** 2 : (performance?.mse ?? Number.NaN);
}

export function evaluateRow(evaluation: Evaluation): EvaluateRow {
  const { closedForm, performance, truth } = evaluation;
  const stated = closedForm ?? performance;
  const mse = mseOf(evaluation);
  const errors = performance?.monteCarloError;
  const row: EvaluateRow = {
    variable: evaluation.variable,
    area: evaluation.area ?? null,
    ...(evaluation.district !== undefined && { district: evaluation.district }),
    estimator: evaluation.estimator,
    truth,
    bias: finiteOrNull(stated?.bias ?? Number.NaN),
    variance: finiteOrNull(stated?.variance ?? Number.NaN),
    mse: finiteOrNull(mse),
    cv: finiteOrNull(Math.sqrt(mse) / Math.abs(truth)),
    efficiency: finiteOrNull(evaluation.baselineMse / mse),
    coverage: finiteOrNull(performance?.coverage ?? Number.NaN),
    width: finiteOrNull(performance?.width ?? Number.NaN),
    meanVarianceEstimate: finiteOrNull(performance?.meanVarianceEstimate ?? Number.NaN),
    method: closedForm?.method ?? (errors ? "simulated" : "exact"),
    flags: [...(evaluation.flags ?? [])],
  };
  if (performance?.failures) row.flags.push("sometimes-undefined");
  if (row.coverage === null) row.flags.push("coverage-unknown");
  else if (performance?.withoutInterval) row.flags.push("sometimes-no-interval");
  if (truth === 0) row.flags.push("zero-truth");
  if (row.efficiency === null) row.flags.push("no-efficiency");
  if (errors)
    row.monteCarloError = withNulls(closedForm ? { coverage: errors.coverage, width: errors.width } : errors);
  if (evaluation.components) row.components = withNulls(evaluation.components);
  return row;
}

function withNulls(values: Record<string, number>): Record<string, number | null> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, finiteOrNull(value)]));
}
