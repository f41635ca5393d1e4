import type { EvaluateRow, Warn } from "@areaframe/base";
import {
  type AdaptiveEstimator,
  type AdaptivePlan,
  compareWithSimpleRandom,
  decisiveHits,
  type ExpectedSample,
  estimationSteps,
  evaluateAdaptive,
  expectedSample,
  finalSizeTarget,
  listInitialSamples,
  residualVariable,
} from "@areaframe/core/adaptive";
import { evaluateFlags, type Performance } from "@areaframe/core/simulation";
import { choose } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { simulate } from "../framework/simulate.ts";
import { estimatorsFor, estimatorsToEvaluate } from "./allowed-estimators.ts";
import { type Condition, parseCondition } from "./condition.ts";
import { warnOfFewReplicates } from "./flags.ts";
import type { EvaluateOptions } from "./options.ts";
import { type Population, readPopulation } from "./read-frame.ts";
import type { DesignFacts, EvaluateAdaptiveDetails } from "./results.ts";
import { summarizeEvaluation } from "./summary.ts";
import { task } from "./task.ts";

/** How each target did over the initial samples. */
interface Tried {
  performances: Performance[];
  samples: number;
  isListed: boolean;
}

/** Every initial sample is listed if there are no more than this, or than the replicates asked for. */
const mostListed = 20_000;

export async function run(
  options: EvaluateOptions,
  context: JobContext,
): Promise<Outcome<EvaluateRow, EvaluateAdaptiveDetails>> {
  const chosen = estimatorsFor(options);
  const condition = parseCondition(options.condition, options.y);
  const population = await readPopulation(options, condition, context);
  const plan = planOf(population, chosen, options, context.warn);
  const expected = expectedSample(plan.networks, plan.initialSize);
  const tried = await listOrSimulate(plan, expected, options, context);
  const { rows, formulas, baselines } = evaluateAdaptive(
    plan,
    population.names,
    tried.performances,
    expected.finalSize,
  );
  const comparison = compareWithSimpleRandom(
    rows.slice(0, plan.estimators.length),
    baselines[0],
    options.confidence,
  );
  const facts = describeDesign(plan, condition, expected, tried);
  return {
    rows,
    details: {
      summary: summarizeEvaluation(comparison, facts, options.confidence),
      recommended: comparison.best.estimator,
      pays: comparison.pays,
      baseline: "simple-random",
      baselines,
      ...facts,
      formulas,
    },
    flags: evaluateFlags,
  };
}

function planOf(
  { networks, variables, x }: Population,
  chosen: AdaptiveEstimator[],
  options: EvaluateOptions,
  warn: Warn,
): AdaptivePlan {
  const estimators = x ? estimatorsToEvaluate(x.values, chosen, options, warn) : chosen;
  return {
    networks,
    initialSize: options.n,
    variables,
    auxiliary: x && { x, residuals: variables.map((y) => residualVariable(networks, y, x)) },
    estimators,
    confidence: options.confidence,
    interval: options.interval,
  };
}

async function listOrSimulate(
  plan: AdaptivePlan,
  expected: ExpectedSample,
  options: EvaluateOptions,
  context: JobContext,
): Promise<Tried> {
  const { networks, variables, initialSize, estimators } = plan;
  const bulk = { units: expected.finalSize, freeDraws: expected.clusteredDraws };
  const stepsPerReplicate = variables.length * estimationSteps(bulk, estimators);
  const possible = choose(networks.networkOf.length, initialSize);
  const listingSteps = possible * stepsPerReplicate;
  const isListed =
    possible <= options.replicates || (possible <= mostListed && listingSteps <= 500 * mostListed);
  if (isListed) {
    context.spend(listingSteps, "Evaluate fewer estimators or --y columns.");
    return { performances: listInitialSamples(plan), samples: possible, isListed };
  }
  const performances = await simulate(context, task, plan, { ...options, stepsPerReplicate });
  const hits = Math.min(...variables.map((y) => decisiveHits(networks, y, initialSize)));
  warnOfFewReplicates(options.replicates, hits, context.warn);
  return { performances, samples: options.replicates, isListed };
}

function describeDesign(
  { networks, initialSize }: AdaptivePlan,
  condition: Condition,
  expected: ExpectedSample,
  { performances, samples, isListed }: Tried,
): DesignFacts {
  return {
    populationSize: networks.networkOf.length,
    initialSize,
    expectedFinalSize: expected.finalSize,
    finalSizeDeviation: Math.sqrt(performances[finalSizeTarget].variance),
    condition: condition.text,
    networkCount: networks.sizes.length,
    expectedNetworks: expected.networks,
    noNetworkChance: expected.noNetworkChance,
    samples,
    listedEverySample: isListed,
  };
}
