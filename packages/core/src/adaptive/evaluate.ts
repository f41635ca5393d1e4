import type { EvaluateRow } from "@areaframe/base";
import { evaluateRow, type Performance } from "../simulation/index.ts";
import { finiteOrNull } from "../statistics/index.ts";
import { formOf } from "./estimators.ts";
import { type AdaptivePlan, targetOf } from "./experiment.ts";
import { simpleRandomVariance, trueVariance } from "./population.ts";

/** An estimator's variance by the paper's formulas: (5), (8), (13) and (15), or (17), (19), (25) and (27). */
export interface VarianceFormula {
  variable: string;
  estimator: string;
  /** The closed form for the estimator before any averaging. */
  plainVariance: number;
  /** The expected variance among the samples averaged, which the averaging removes. */
  removed: number;
  variance: number;
  /** Whether this is a ratio's first-order approximation. */
  approximate: boolean;
  /** The standard error of `removed` and `variance`; null where nothing was simulated. */
  monteCarloError: number | null;
}

/** The variances of a simple random sample of the expected final size. */
export interface SimpleRandomBaseline {
  variable: string;
  variance: number;
  /** The approximate variance of its ratio estimator, where there is an auxiliary. */
  ratioVariance: number | null;
}

export interface AdaptiveEvaluation {
  rows: EvaluateRow[];
  formulas: VarianceFormula[];
  baselines: SimpleRandomBaseline[];
}

/** An unbiased estimator's variance: the formula's, or the simulated one where that has the smaller error. */
function sharpened(performance: Performance, formula: VarianceFormula): Performance {
  const errors = performance.monteCarloError;
  if (!errors) return { ...performance, bias: 0, mse: performance.variance };
  const formulaError = formula.monteCarloError ?? 0;
  // A simulation that missed a rare network looks precise, but disagrees with the formula.
  const agrees = Math.abs(performance.mse - formula.variance) <= 3 * (errors.mse + formulaError);
  const isDirect = (agrees && errors.mse < formulaError) || (formula.variance === 0 && formulaError > 0);
  const [variance, error] = isDirect ? [performance.mse, errors.mse] : [formula.variance, formulaError];
  const monteCarloError = { ...errors, bias: 0, variance: error, mse: error };
  return { ...performance, bias: 0, variance, mse: variance, monteCarloError };
}

/** Joins the closed forms to the performance of each target over samples. */
export function evaluateAdaptive(
  plan: AdaptivePlan,
  names: readonly string[],
  performances: readonly Performance[],
  expectedFinalSize: number,
): AdaptiveEvaluation {
  const evaluation: AdaptiveEvaluation = { rows: [], formulas: [], baselines: [] };
  names.forEach((variable, v) => {
    const y = plan.variables[v];
    const residuals = plan.auxiliary?.residuals[v];
    const baselineMse = simpleRandomVariance(y.values, expectedFinalSize);
    const ratioVariance = residuals ? simpleRandomVariance(residuals.values, expectedFinalSize) : null;
    evaluation.baselines.push({ variable, variance: baselineMse, ratioVariance });
    const [plain, linearized] = [y, residuals].map(
      (of) =>
        of && {
          hh: trueVariance(plan.networks, of, plan.initialSize, "hh"),
          ht: trueVariance(plan.networks, of, plan.initialSize, "ht"),
        },
    );
    plan.estimators.forEach((estimator, e) => {
      const { base, averaging, ratio } = formOf(estimator);
      const [performance, gain] = performances.slice(targetOf(plan, v, e));
      const plainVariance = (ratio ? linearized : plain)?.[base] ?? Number.NaN;
      const formula: VarianceFormula = {
        variable,
        estimator,
        plainVariance,
        removed: gain.bias,
        variance: Math.max(0, plainVariance - gain.bias),
        approximate: ratio !== undefined,
        monteCarloError: averaging === "none" ? null : finiteOrNull(gain.monteCarloError?.bias ?? Number.NaN),
      };
      const isClosed = !ratio && averaging === "none";
      evaluation.formulas.push(formula);
      evaluation.rows.push(
        evaluateRow({
          variable,
          estimator,
          truth: performance.truth,
          closedForm: isClosed ? { bias: 0, variance: plainVariance, method: "exact" } : undefined,
          performance: ratio ? performance : sharpened(performance, formula),
          baselineMse,
        }),
      );
    });
  });
  return evaluation;
}
