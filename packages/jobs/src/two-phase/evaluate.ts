import { countOf, type EvaluateRow, formatNumber, formatPercent, listOf, printable } from "@areaframe/base";
import { evaluateFlags } from "@areaframe/core/simulation";
import { choose, sum } from "@areaframe/core/statistics";
import {
  areComparable,
  evaluateTwoPhase,
  listFirstPhases,
  type MeanTracts,
  type TwoPhaseClaim,
  type TwoPhaseEvaluation,
  type TwoPhasePlan,
} from "@areaframe/core/two-phase";
import type { JobContext } from "../context.ts";
import type { Options, Outcome } from "../job.ts";
import { simulate } from "../simulate.ts";
import { isTotal, strataOf } from "../stratified/design.ts";
import type { evaluateOptions } from "./options.ts";
import type { EvaluateTwoPhaseDetails } from "./results.ts";
import { readSegments } from "./segments.ts";
import { twoPhaseSimulation } from "./simulation.ts";
import { resolveSubsampling } from "./subsampling.ts";

/** The most steps spent on listing every first phase. It is fixed, so that `method` is the same on every host. */
const mostListingSteps = 500_000;

const flags = {
  ...evaluateFlags,
  "more-tracts":
    "This design needs a tract in every segment, so it visits more tracts than two-phase sampling.",
};

export async function run(
  options: Options<typeof evaluateOptions>,
  context: JobContext,
): Promise<Outcome<EvaluateRow, EvaluateTwoPhaseDetails>> {
  const table = await context.table("population", [
    options.segment,
    options.stratum,
    options.x,
    ...options.y,
  ]);
  const strata = strataOf(table, options.stratum);
  const x = options.x === undefined ? undefined : table.numbers(options.x);
  const phase = readSegments(table, options, "populationSegments");
  // A total is shared out as `draw` would share it on a first phase of average make-up.
  const share = phase.sampledSegments / phase.populationSegments;
  const average = {
    file: "an average first phase",
    sizes: strata.sizes.map((size) => Math.ceil(size * share)),
  };
  const toAllocate = options.n !== undefined && isTotal(options.n) ? { ...strata, ...average } : strata;
  const plan: TwoPhasePlan = {
    ...phase,
    strata: strata.codes,
    stratumCount: strata.names.length,
    subsampling: resolveSubsampling(options, toAllocate, x, context.warn),
    variables: options.y.map((column) => table.numbers(column)),
    x,
    confidence: options.confidence,
  };
  const { populationSegments, sampledSegments, subsampling } = plan;
  const stepsPerReplicate =
    sampledSegments + (table.rowCount * share + plan.stratumCount) * plan.variables.length;
  const listingSteps = choose(populationSegments, sampledSegments) * stepsPerReplicate;
  const isListed = listingSteps <= mostListingSteps;
  if (isListed) context.spend(listingSteps, "Evaluate fewer --y columns.");
  // However small the sample, each variable's intervals take as long as a hundred tracts.
  const settings = { ...options, stepsPerReplicate: stepsPerReplicate + 100 * plan.variables.length };
  const simulated = await simulate(context, twoPhaseSimulation, plan, settings);
  const evaluation = evaluateTwoPhase(
    plan,
    options.y,
    simulated,
    isListed ? listFirstPhases(plan) : undefined,
  );
  const { rows, claims, meanTracts } = evaluation;

  if ("sizes" in subsampling && meanTracts.twoPhase < 0.95 * sum(subsampling.sizes)) {
    context.warn(
      "rate-above-one",
      `--n asks for more tracts in some strata than the first phase finds. All of those are taken, which makes ` +
        `${formatNumber(meanTracts.twoPhase, 3)} tracts on average and not ${sum(subsampling.sizes)}.`,
    );
  }
  const rivals = rows.filter((row) => row.variable === options.y[0] && row.estimator !== "first-phase");
  const best = rivals.reduce((a, b) => ((b.mse ?? Infinity) < (a.mse ?? Infinity) ? b : a));
  const summary = summarize(evaluation, best, options.replicates);
  return {
    rows,
    details: { summary, recommended: best.estimator, baseline: "two-stage", claims, meanTracts },
    flags,
  };
}

function summarize(evaluation: TwoPhaseEvaluation, best: EvaluateRow, replicates: number): string[] {
  const { rows, claims, meanTracts } = evaluation;
  const [claim] = claims;
  const cvOf = (estimator: string): string =>
    formatPercent(rows.find((row) => row.estimator === estimator)?.cv);
  const tractsOf = (design: keyof MeanTracts): string => `${formatNumber(meanTracts[design], 2)} tracts`;
  const figures =
    `for ${printable(claim.variable)} two-phase sampling has a CV of ${cvOf("expansion")} on ${tractsOf("twoPhase")}, ` +
    `and two-stage sampling ${cvOf("two-stage")} on ${tractsOf("twoStage")}`;
  const verdict =
    claim.holds === null
      ? "is undecided on this population"
      : `${claim.holds ? "holds" : "does not hold"} on this population`;
  const sentences = [
    `Cochran and Huddleston's claim ${verdict}: ${figures}.`,
    reasonFor(claim, meanTracts, replicates),
    `Visiting all ${tractsOf("firstPhase")} of the sampled segments gives ${cvOf("first-phase")}` +
      (best.estimator === "ratio"
        ? `; of the subsamples, the two-phase ratio does best, at ${cvOf("ratio")}.`
        : "."),
  ];
  const others = claims.filter(({ holds }) => holds !== claim.holds).map(({ variable }) => variable);
  if (others.length) sentences.push(`The verdict is not the same for ${listOf(others)}.`);
  return sentences;
}

function reasonFor(claim: TwoPhaseClaim, meanTracts: MeanTracts, replicates: number): string {
  const added =
    `subsampling by strata adds ${formatNumber(claim.twoPhaseAddedVariance, 3)} to the variance, ` +
    `and subsampling by segments ${formatNumber(claim.twoStageAddedVariance, 3)}`;
  if (claim.holds === true) return `The strata set tracts apart better than the segments do: ${added}.`;
  if (claim.holds === false)
    return `At this allocation the segments set tracts apart better than the strata do: ${added}.`;
  if (!areComparable(meanTracts)) {
    return "Two-stage sampling needs a tract in every segment, so a fair test needs a larger subsample.";
  }
  if (!claim.monteCarloError) return `The designs are equal: ${added}.`;
  return `The designs are too close for ${countOf(replicates, "replicate")} to tell apart: ${added}.`;
}
