import { type EvaluateRow, flagsRaised } from "@areaframe/base";
import { formulaMisses } from "../diagnostics/index.ts";
import { evaluateRow, type Performance } from "../simulation/index.ts";
import { finiteOrNull } from "../statistics/index.ts";
import type { PlannedStratum } from "./design.ts";
import { weightedTotalError } from "./errors.ts";
import { errorOf, type PpsEstimator, ppsEstimators } from "./estimators.ts";
import type { PpsPlan } from "./experiment.ts";

/** How an estimator does in one trial, by its formula and in simulation. */
export interface PpsEvaluation {
  /** Its place among the plan's trials. */
  trial: number;
  row: EvaluateRow;
  simulatedMse: number | null;
}

interface Item {
  variable: string;
  y: Float64Array;
  x?: Float64Array;
  baselineMse: number;
  hasSegments: boolean;
}

/** Joins the formulas to the performance of each target, variable by variable. The first trial is the baseline. */
export function evaluatePps(
  { trials, variables, x }: PpsPlan,
  { names, hasSegments }: { names: readonly string[]; hasSegments: boolean },
  performances: readonly Performance[],
): PpsEvaluation[][] {
  const items = variables.map((y, index): Item => {
    const { between, within } = weightedTotalError(trials[0].strata, y);
    return { variable: names[index], y, x, baselineMse: between + within, hasSegments };
  });
  const byVariable = variables.map((): PpsEvaluation[] => []);
  let target = 0;
  trials.forEach(({ strata, estimators }, trial) => {
    items.forEach((item, index) => {
      for (const estimator of estimators) {
        const performance = performances[target++];
        const row = rowOf(strata, estimator, item, performance);
        byVariable[index].push({ trial, row, simulatedMse: finiteOrNull(performance.mse) });
      }
    });
  });
  return byVariable;
}

function rowOf(
  strata: readonly PlannedStratum[],
  estimator: PpsEstimator,
  { variable, y, x, baselineMse, hasSegments }: Item,
  performance: Performance,
): EvaluateRow {
  const { bias, between, within } = errorOf(estimator, strata, y, x);
  const mse = between + within + bias * bias;
  const isFractional = strata.some(({ psus }) =>
    psus.some(({ parts }) => parts.some(({ take }) => take % 1)),
  );
  const { formula } = ppsEstimators[estimator];
  const isExact = !isFractional && formula === "exact";
  const conditions = {
    "between-only": !hasSegments,
    "fractional-take": isFractional,
    "known-slope": formula === "known-slope",
    "no-coefficient": Number.isNaN(mse),
    "simulation-differs": formulaMisses(mse, performance),
  };
  return evaluateRow({
    variable,
    estimator,
    truth: performance.truth,
    closedForm: { bias, variance: between + within, method: isExact ? "exact" : "approximate" },
    performance,
    baselineMse,
    flags: flagsRaised(conditions),
    components: { between, within: hasSegments ? within : Number.NaN, squaredBias: bias * bias },
  });
}
