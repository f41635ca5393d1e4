import type { Warn } from "@areaframe/base";
import type { Performance } from "@areaframe/core/simulation";
import { sum } from "@areaframe/core/statistics";
import {
  evaluateStratified,
  leadingEstimator,
  listSamples,
  possibleSamples,
  prepareDesign,
  rankStratified,
  type StratifiedPlan,
} from "@areaframe/core/stratified";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { simulate } from "../framework/simulate.ts";
import { usageError } from "../framework/usage.ts";
import { sumsBy } from "../shared/frame-rows.ts";
import { summarizeStrata } from "../shared/strata.ts";
import { varianceGroups } from "../shared/variance-groups.ts";
import { flagsOfEvaluate } from "./flags.ts";
import { type Population, readPopulation } from "./read-frame.ts";
import type { EvaluateDetails, StratifiedEvaluateRow } from "./results.ts";
import { defaultTargetCv, type EvaluateOptions } from "./sampling-options.ts";
import { summarizeEvaluation } from "./summary.ts";
import { task } from "./task.ts";

/** Every sample is listed when that takes no more steps than this. */
const mostStepsToList = 1e6;
const stepsPerContest = 4;

export async function run(
  options: EvaluateOptions,
  context: JobContext,
): Promise<Outcome<StratifiedEvaluateRow, EvaluateDetails>> {
  const targetCv = targetCvOf(options);
  const population = await readPopulation(options, context);
  const { sampling, variables, shown } = population;
  const plan = planOf(population, options, context.warn);

  const performances = await performancesOf(plan, options, context);
  const unbalanced =
    plan.selection.kind === "balanced"
      ? await performancesOf({ ...plan, selection: { kind: "simple" } }, options, context)
      : undefined;
  const question = { variables, shown, targetCv, deviations: sampling.deviations };
  const { rows, comparisons, designEffects } = evaluateStratified(plan, question, performances, unbalanced);
  const ranking = rankStratified(
    rows,
    options.confidence,
    leadingEstimator(shown, prepareDesign(plan.design)),
  );

  const facts = {
    baseline: "expansion",
    strata: summarizeStrata(sampling, options.stratum !== undefined),
    samples: performances[0].samples + performances[0].failures,
    listedEverySample: !performances[0].monteCarloError,
    targetCv,
    comparisons,
    designEffects,
  };
  const summary = summarizeEvaluation(ranking, facts, options.confidence);
  return {
    rows,
    details: { summary, recommended: ranking.best.row.estimator, ...facts },
    flags: flagsOfEvaluate,
  };
}

function targetCvOf({ selection, targetCv }: EvaluateOptions): number | null {
  if (selection === "simple") return targetCv ?? defaultTargetCv;
  if (targetCv)
    throw usageError("targetCv", `needs --selection simple: ${selection} samples have no formula for it.`);
  return null;
}

function planOf(
  { sampling, items, x, shown }: Population,
  options: EvaluateOptions,
  warn: Warn,
): StratifiedPlan {
  const { sizes, sampleSizes, members, selection } = sampling;
  const collapsed = varianceGroups(sampling, options.collapseStrata, warn).filter(
    (group) => group.length > 1,
  );
  return {
    design: {
      sizes,
      sampleSizes,
      collapsed,
      xTotal: sum(x),
      xTotals: sumsBy(sampling, x),
      isTextbook: options.interval === "textbook",
    },
    members,
    items: items.map((y) => ({ y, x })),
    // The baseline of `efficiency` comes first, whether or not it is shown.
    estimators: [...new Set(["expansion" as const, ...shown])],
    selection,
    confidence: options.confidence,
  };
}

async function performancesOf(
  plan: StratifiedPlan,
  options: EvaluateOptions,
  context: JobContext,
): Promise<Performance[]> {
  const { kind } = plan.selection;
  // A balanced draw decides on every unit of the population.
  const stepsPerReplicate =
    sum(plan.design.sampleSizes) * plan.items.length +
    (kind === "balanced" ? stepsPerContest * sum(plan.design.sizes) : 0);
  const steps = possibleSamples(plan.design) * sum(plan.design.sampleSizes);
  if (kind !== "simple" || steps > mostStepsToList) {
    return simulate(context, task, plan, { ...options, stepsPerReplicate });
  }
  context.spend(steps * plan.items.length, "Ask for fewer --y columns.");
  return listSamples(plan);
}
