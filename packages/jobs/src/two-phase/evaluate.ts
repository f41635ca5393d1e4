import type { EvaluateRow } from "@areaframe/base";
import type { Performance } from "@areaframe/core/simulation";
import { choose } from "@areaframe/core/statistics";
import {
  bestSubsample,
  evaluateTwoPhase,
  listFirstPhases,
  type TwoPhasePlan,
} from "@areaframe/core/two-phase";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { simulate } from "../framework/simulate.ts";
import { flagsOfEvaluate, warnOfShortStrata } from "./flags.ts";
import type { EvaluateOptions } from "./options.ts";
import { readPopulation } from "./read-frame.ts";
import type { EvaluateTwoPhaseDetails } from "./results.ts";
import { summarizeEvaluation } from "./summary.ts";
import { task } from "./task.ts";

/** The most steps spent on listing every first phase. It is fixed, so that `method` is the same on every host. */
const mostListingSteps = 500_000;

export async function run(
  options: EvaluateOptions,
  context: JobContext,
): Promise<Outcome<EvaluateRow, EvaluateTwoPhaseDetails>> {
  const plan = await readPopulation(options, context);

  const { simulated, listed } = await performancesOf(plan, options, context);
  const evaluation = evaluateTwoPhase(plan, options.y, simulated, listed);
  const { rows, claims, meanTracts } = evaluation;
  warnOfShortStrata(plan, meanTracts, context.warn);
  const best = bestSubsample(evaluation);

  const summary = summarizeEvaluation(evaluation, best, options.replicates);
  const facts = { baseline: "two-stage", samples: options.replicates, claims, meanTracts };
  return { rows, details: { summary, recommended: best.estimator, ...facts }, flags: flagsOfEvaluate };
}

async function performancesOf(
  plan: TwoPhasePlan,
  options: EvaluateOptions,
  context: JobContext,
): Promise<{ simulated: Performance[]; listed?: Performance[] }> {
  const { populationSegments, sampledSegments } = plan;
  const tracts = plan.segments.length * (sampledSegments / populationSegments);
  const stepsPerReplicate = sampledSegments + (tracts + plan.stratumCount) * plan.variables.length;
  const listingSteps = choose(populationSegments, sampledSegments) * stepsPerReplicate;
  const isListed = listingSteps <= mostListingSteps;
  if (isListed) context.spend(listingSteps, "Evaluate fewer --y columns.");
  // However small the sample, each variable's intervals take as long as a hundred tracts.
  const settings = { ...options, stepsPerReplicate: stepsPerReplicate + 100 * plan.variables.length };
  const simulated = await simulate(context, task, plan, settings);
  return { simulated, listed: isListed ? listFirstPhases(plan) : undefined };
}
