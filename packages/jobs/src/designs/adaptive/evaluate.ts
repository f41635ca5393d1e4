import { countOf, type EvaluateRow, listOf } from "@areaframe/base";
import {
  type AdaptiveEstimator,
  type AdaptivePlan,
  decisiveHits,
  estimationSteps,
  evaluateAdaptive,
  expectedSample,
  finalSizeTarget,
  formOf,
  listInitialSamples,
  residualVariable,
  type SimpleRandomBaseline,
  type VarianceFormula,
  variableOn,
} from "@areaframe/core/adaptive";
import { evaluateFlags } from "@areaframe/core/simulation";
import { choose, sum } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import type { Options, Outcome } from "../../framework/job.ts";
import { simulate } from "../../framework/simulate.ts";
import { usageError } from "../../framework/usage.ts";
import { chooseEstimators } from "./choose-estimators.ts";
import { parseCondition } from "./condition.ts";
import type { evaluateOptions } from "./options.ts";
import { networksAmong, readRegion, type Units } from "./region.ts";
import { task } from "./task.ts";
import { verdictOn } from "./verdict.ts";

type Given = Options<typeof evaluateOptions>;

export interface EvaluateAdaptiveDetails {
  /** What `efficiency` compares with: a simple random sample of the expected final size. */
  baseline: "simple-random";
  baselines: SimpleRandomBaseline[];
  /** Whether the design beats that sample, for the first variable; null if it is too close to tell. */
  pays: boolean | null;
  populationSize: number;
  initialSize: number;
  expectedFinalSize: number;
  /** The standard deviation of the final size, over the samples listed or simulated. */
  finalSizeDeviation: number;
  condition: string;
  /** The population's networks that meet the condition. */
  networkCount: number;
  expectedNetworks: number;
  /** The chance that a sample finds none of them. */
  noNetworkChance: number;
  /** The initial samples listed or simulated. */
  samples: number;
  listedEverySample: boolean;
  formulas: VarianceFormula[];
}

/** Every initial sample is listed if there are no more than this, or than the replicates asked for. */
const mostListed = 20_000;

export async function run(
  options: Given,
  context: JobContext,
): Promise<Outcome<EvaluateRow, EvaluateAdaptiveDetails>> {
  const { n } = options;
  const names = [...new Set(options.y)];
  const chosen = chooseEstimators(options);
  const condition = parseCondition(options.condition, names);
  const region = await readRegion(options, context, "population", [condition.column, options.x, ...names]);
  const population = region.frame as Units;
  const { table } = population;
  if (n > table.rowCount)
    throw usageError("n", `cannot be ${n}: ${table.name} has only ${countOf(table.rowCount, "unit")}.`);
  const networks = networksAmong(population, condition.meets(table.numbers(condition.column)));
  if (!networks.sizes.length) {
    context.warn(
      "no-network",
      `No unit of ${table.name} has ${condition.text}, so the design never adapts. Check --condition.`,
    );
  }
  const variables = names.map((name) => variableOn(networks, table.numbers(name)));
  const x = options.x === undefined ? undefined : variableOn(networks, table.numbers(options.x));
  const estimators = x ? estimatorsFor(x.values, chosen, options, context) : chosen;
  const plan: AdaptivePlan = {
    networks,
    initialSize: n,
    variables,
    auxiliary: x && { x, residuals: variables.map((y) => residualVariable(networks, y, x)) },
    estimators,
    confidence: options.confidence,
  };

  const expected = expectedSample(networks, n);
  const bulk = { units: expected.finalSize, freeDraws: expected.clusteredDraws };
  const stepsPerReplicate = names.length * estimationSteps(bulk, estimators);
  const possible = choose(table.rowCount, n);
  const listingSteps = possible * stepsPerReplicate;
  const isListed =
    possible <= options.replicates || (possible <= mostListed && listingSteps <= 500 * mostListed);
  if (isListed) context.spend(listingSteps, "Evaluate fewer estimators or --y columns.");
  const performances = isListed
    ? listInitialSamples(plan)
    : await simulate(context, task, plan, { ...options, stepsPerReplicate });
  if (!isListed) checkReplicates(plan, options.replicates, context);
  const { rows, formulas, baselines } = evaluateAdaptive(plan, names, performances, expected.finalSize);
  const facts = {
    populationSize: table.rowCount,
    initialSize: n,
    expectedFinalSize: expected.finalSize,
    finalSizeDeviation: Math.sqrt(performances[finalSizeTarget].variance),
    condition: condition.text,
    networkCount: networks.sizes.length,
    expectedNetworks: expected.networks,
    noNetworkChance: expected.noNetworkChance,
    samples: isListed ? possible : options.replicates,
    listedEverySample: isListed,
  };
  const verdict = verdictOn(rows.slice(0, estimators.length), baselines[0], facts, options.confidence);
  return {
    rows,
    details: { ...verdict, baseline: "simple-random", baselines, ...facts, formulas },
    flags: evaluateFlags,
  };
}

function checkReplicates(
  { networks, variables, initialSize }: AdaptivePlan,
  replicates: number,
  context: JobContext,
): void {
  const hits = Math.min(...variables.map((y) => decisiveHits(networks, y, initialSize)));
  if (replicates * hits >= 30) return;
  context.warn(
    "few-replicates",
    `${countOf(replicates, "replicate")} seldom hit the networks that matter most, so the simulated figures and their ` +
      `errors are not to be trusted. Ask for --replicates ${Math.ceil(100 / hits)} or more.`,
  );
}

/** Leaves out the averaged ratios if x has both signs: each sample could need a simulation of its own. */
function estimatorsFor(
  x: Float64Array,
  chosen: AdaptiveEstimator[],
  options: Given,
  context: JobContext,
): AdaptiveEstimator[] {
  if (sum(x) === 0) throw usageError("x", "adds up to zero, so a ratio to it says nothing. Choose another.");
  const averaged = chosen.filter((name) => formOf(name).ratio === "averaged");
  if (!averaged.length || x.every((value) => value >= 0) || x.every((value) => value <= 0)) return chosen;
  const problem = `has both positive and negative values, so ${listOf(averaged)} cannot be evaluated.`;
  if (options.estimator) throw usageError("x", `${problem} Choose other estimators, or another --x.`);
  context.warn("estimators-left-out", `--x ${problem}`);
  return chosen.filter((name) => !averaged.includes(name));
}
