import type { EvaluateRow } from "@areaframe/base";
import { formulaMisses } from "../diagnostics/index.ts";
import { evaluateRow, mseOf, type Performance } from "../simulation/index.ts";
import { finiteOrNull, sum } from "../statistics/index.ts";
import {
  expansionForm,
  type PopulationMoments,
  populationMoments,
  unstratifiedVariance,
} from "./closed-forms.ts";
import { type PreparedDesign, prepareDesign } from "./design.ts";
import { closedForm, isSmallSample, type StratifiedEstimator } from "./estimators.ts";
import type { StratifiedPlan } from "./experiment.ts";
import { designForTarget } from "./target-size.ts";

export type StratifiedEvaluateRow = EvaluateRow & {
  /** The sample size that reaches the target CV, with the same allocation. */
  nForTargetCv: number | null;
  /** For balanced selection: the MSE of the same estimator under simple selection, over this one. */
  gainFromBalance?: number | null;
};

type BiasAndVariance = { bias: number | null; variance: number | null };

/** A row's closed form beside what the samples gave, and its `nForTargetCv` by stratum. */
export type FormulaComparison = {
  variable: string;
  estimator: string;
  closedForm: BiasAndVariance | null;
  overSamples: BiasAndVariance;
  allocationForTargetCv: number[] | null;
};

export interface StratifiedQuestion {
  /** The names of the plan's items, and those of its estimators that get rows. */
  variables: readonly string[];
  shown: readonly StratifiedEstimator[];
  targetCv: number | null;
  /** How a larger or smaller sample is shared out. See `allocate`. */
  deviations?: ArrayLike<number>;
}

export interface StratifiedEvaluation {
  rows: StratifiedEvaluateRow[];
  comparisons: FormulaComparison[];
  designEffects: { variable: string; designEffect: number | null }[];
}

/** What all the estimators of one item share. */
interface Item {
  variable: string;
  design: PreparedDesign;
  strata: PopulationMoments[];
  /** Only simple random samples have closed forms. */
  isSimple: boolean;
  baselineMse: number;
}

/**
 * Sets each estimator's formula beside its `performances`. The plan must hold `expansion`, the baseline.
 * `unbalanced` are the performances of a balanced plan with simple selection in its place.
 */
export function evaluateStratified(
  plan: StratifiedPlan,
  question: StratifiedQuestion,
  performances: readonly Performance[],
  unbalanced?: readonly Performance[],
): StratifiedEvaluation {
  const { estimators } = plan;
  const isSimple = plan.selection.kind === "simple";
  const design = prepareDesign(plan.design);
  const evaluation: StratifiedEvaluation = { rows: [], comparisons: [], designEffects: [] };
  question.variables.forEach((variable, index) => {
    const performanceOf = (estimator: StratifiedEstimator, among = performances): Performance =>
      among[index * estimators.length + estimators.indexOf(estimator)];
    const strata = plan.members.map((units) => populationMoments(plan.items[index], units));
    const baselineMse = isSimple ? expansionForm(design, strata).variance : performanceOf("expansion").mse;
    const item = { variable, design, strata, isSimple, baselineMse };
    for (const estimator of question.shown) {
      const { row, comparison } = evaluateOne(estimator, item, performanceOf(estimator), question);
      if (unbalanced) {
        const simpleMse =
          estimator === "expansion"
            ? expansionForm(design, strata).variance
            : performanceOf(estimator, unbalanced).mse;
        row.gainFromBalance = finiteOrNull(simpleMse / performanceOf(estimator).mse);
      }
      evaluation.rows.push(row);
      evaluation.comparisons.push(comparison);
    }
    const designEffect = finiteOrNull(baselineMse / unstratifiedVariance(design, strata));
    evaluation.designEffects.push({ variable, designEffect });
  });
  return evaluation;
}

function evaluateOne(
  estimator: StratifiedEstimator,
  { variable, design, strata, isSimple, baselineMse }: Item,
  performance: Performance,
  { targetCv, deviations }: StratifiedQuestion,
): { row: StratifiedEvaluateRow; comparison: FormulaComparison } {
  const { truth } = performance;
  const form = isSimple ? closedForm(estimator, design, strata) : undefined;
  const isPoor = form?.method === "approximate" && formulaMisses(mseOf({ closedForm: form }), performance);
  const target =
    form && targetCv && truth !== 0
      ? designForTarget(estimator, design.sizes, strata, { rootMse: targetCv * Math.abs(truth), deviations })
      : undefined;
  const flags = [
    isPoor && "approximation-poor",
    target && (isPoor || isSmallSample(estimator, target)) && "target-size-optimistic",
    !target && "no-target-size",
  ].filter((flag) => typeof flag === "string");
  const isListed = !performance.monteCarloError;
  const stated = form?.method === "exact" || !(isPoor || isListed) ? form : undefined;
  const row = evaluateRow({
    variable,
    estimator,
    truth,
    closedForm: stated,
    performance,
    baselineMse,
    flags,
  });
  return {
    row: { ...row, nForTargetCv: target ? sum(target.sampleSizes) : null },
    comparison: {
      variable,
      estimator,
      closedForm: form ? { bias: form.bias, variance: form.variance } : null,
      overSamples: { bias: finiteOrNull(performance.bias), variance: finiteOrNull(performance.variance) },
      allocationForTargetCv: target ? [...target.sampleSizes] : null,
    },
  };
}
