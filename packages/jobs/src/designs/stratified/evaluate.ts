import { quote } from "@areaframe/base";
import { evaluateFlags, evaluateRow, mseOf, type Performance } from "@areaframe/core/simulation";
import { finiteOrNull, sum } from "@areaframe/core/statistics";
import {
  type ClosedForm,
  closedForm,
  designForTarget,
  isSmallSample,
  listSamples,
  populationMoments,
  possibleSamples,
  prepareDesign,
  type StratifiedPlan,
  unstratifiedVariance,
} from "@areaframe/core/stratified";
import type { JobContext } from "../../framework/context.ts";
import type { Options, Outcome } from "../../framework/job.ts";
import { simulate } from "../../framework/simulate.ts";
import { usageError } from "../../framework/usage.ts";
import { sumsBy } from "../../shared/frame-rows.ts";
import { summarizeStrata } from "../../shared/strata.ts";
import { varianceGroups } from "../../shared/variance-groups.ts";
import { adviseOn } from "./advice.ts";
import { chooseEstimators } from "./choose-estimators.ts";
import {
  defaultTargetCv,
  type EvaluateDetails,
  type evaluateStratified,
  type StratifiedEvaluateRow,
} from "./evaluate-job.ts";
import { planSampling } from "./sampling.ts";
import { task } from "./task.ts";

type EvaluateOptions = Options<typeof evaluateStratified.options>;

const flags: Record<string, string> = {
  ...evaluateFlags,
  "approximation-poor":
    "The large-sample formula misses the MSE over samples, so these figures are from the samples.",
  "target-size-optimistic":
    "The size for the target CV rests on a large-sample formula that may not hold: try it as --n.",
  "no-target-size":
    "There is no size for a target CV, which needs simple selection, a formula and a true total other than zero.",
};

/** Every sample is listed when that takes no more steps than this. */
const mostStepsToList = 1e6;

/** Whether a large-sample MSE is off by more than a tenth, and by more than three standard errors of a simulation. */
function isPoor(form: ClosedForm, performance: Performance): boolean {
  const mse = mseOf({ closedForm: form });
  const chance = performance.monteCarloError ? 3 * Math.sqrt(2 / performance.samples) : 0;
  const rounding = (1e-12 * performance.truth) ** 2;
  return (
    form.method === "approximate" && Math.abs(performance.mse - mse) > Math.max(0.1, chance) * mse + rounding
  );
}

async function performancesOf(
  plan: StratifiedPlan,
  options: EvaluateOptions,
  context: JobContext,
): Promise<Performance[]> {
  const stepsPerReplicate = sum(plan.design.sampleSizes) * plan.items.length;
  const steps = possibleSamples(plan.design) * sum(plan.design.sampleSizes);
  if (plan.isSystematic || steps > mostStepsToList) {
    return simulate(context, task, plan, { ...options, stepsPerReplicate });
  }
  context.spend(steps * plan.items.length, "Ask for fewer --y columns.");
  return listSamples(plan);
}

export async function run(
  options: EvaluateOptions,
  context: JobContext,
): Promise<Outcome<StratifiedEvaluateRow, EvaluateDetails>> {
  const isSystematic = options.selection === "systematic";
  if (isSystematic && options.targetCv)
    throw usageError("targetCv", "needs --selection simple: systematic samples have no formula for it.");
  const targetCv = isSystematic ? null : (options.targetCv ?? defaultTargetCv);
  const variables = [...new Set(options.y)];
  const table = await context.table("population", [
    ...variables,
    options.x,
    options.stratum,
    options.orderBy,
  ]);
  const sampling = planSampling(table, options, options.x ?? variables[0], context.warn);
  if (options.allocation === "neyman" && !options.x) {
    const message = `Without --x, Neyman allocation follows ${quote(variables[0])} itself: a best case, which a real survey cannot reach.`;
    context.warn("allocated-by-item", message);
  }
  const { sizes, sampleSizes, members, deviations } = sampling;
  const hasX = options.x !== undefined;
  const asked = chooseEstimators(options.estimator, { hasX, hasStratumTotals: hasX, strata: sizes.length });
  // The baseline of `efficiency` comes first, whether or not it is shown.
  const estimators = [...new Set(["expansion" as const, ...asked])];
  context.spend(
    variables.length * (table.rowCount + 200 * asked.length * sizes.length),
    "Ask for fewer --y columns.",
  );
  const x = options.x ? table.numbers(options.x) : new Float64Array(table.rowCount);
  const items = variables.map((variable) => ({ y: table.numbers(variable), x }));
  const collapsed = varianceGroups(sampling, options.collapseStrata, context.warn).filter(
    (group) => group.length > 1,
  );
  const design = prepareDesign({
    sizes,
    sampleSizes,
    collapsed,
    xTotal: sum(x),
    xTotals: sumsBy(sampling, x),
  });
  const plan = { design, members, items, estimators, isSystematic, confidence: options.confidence };
  const performances = await performancesOf(plan, options, context);
  const listedEverySample = !performances[0].monteCarloError;

  const rows: StratifiedEvaluateRow[] = [];
  const comparisons: EvaluateDetails["comparisons"] = [];
  const designEffects = variables.map((variable, item) => {
    const strata = members.map((units) => populationMoments(items[item], units));
    const baseline = performances[item * estimators.length];
    const baselineMse = isSystematic ? baseline.mse : closedForm("expansion", design, strata).variance;
    for (const estimator of asked) {
      const performance = performances[item * estimators.length + estimators.indexOf(estimator)];
      const { truth } = performance;
      const formula = closedForm(estimator, design, strata);
      const form = isSystematic || !Number.isFinite(formula.bias + formula.variance) ? undefined : formula;
      const poor = form !== undefined && isPoor(form, performance);
      const target =
        form && targetCv && truth !== 0
          ? designForTarget(estimator, sizes, strata, { rootMse: targetCv * Math.abs(truth), deviations })
          : undefined;
      const raised = [
        poor && "approximation-poor",
        target && (poor || isSmallSample(estimator, target)) && "target-size-optimistic",
        !target && "no-target-size",
      ].filter((flag) => typeof flag === "string");
      const stated = form?.method === "exact" || !(poor || listedEverySample) ? form : undefined;
      const row = evaluateRow({
        variable,
        estimator,
        truth,
        closedForm: stated,
        performance,
        baselineMse,
        flags: raised,
      });
      rows.push({ ...row, nForTargetCv: target ? sum(target.sampleSizes) : null });
      comparisons.push({
        variable,
        estimator,
        closedForm: form ? { bias: form.bias, variance: form.variance } : null,
        overSamples: { bias: finiteOrNull(performance.bias), variance: finiteOrNull(performance.variance) },
        allocationForTargetCv: target ? [...target.sampleSizes] : null,
      });
    }
    return { variable, designEffect: finiteOrNull(baselineMse / unstratifiedVariance(design, strata)) };
  });
  const samples = performances[0].samples + performances[0].failures;
  const facts = {
    baseline: "expansion",
    strata: summarizeStrata(sampling, options.stratum !== undefined),
    samples,
    listedEverySample,
    targetCv,
    comparisons,
    designEffects,
  };
  return { rows, details: { ...adviseOn(rows, facts, options.confidence), ...facts }, flags };
}
