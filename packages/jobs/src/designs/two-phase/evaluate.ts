import { type EvaluateRow, formatNumber } from "@areaframe/base";
import { evaluateFlags } from "@areaframe/core/simulation";
import { choose, sum } from "@areaframe/core/statistics";
import { evaluateTwoPhase, listFirstPhases, type TwoPhasePlan } from "@areaframe/core/two-phase";
import type { JobContext } from "../../framework/context.ts";
import type { Options, Outcome } from "../../framework/job.ts";
import { simulate } from "../../framework/simulate.ts";
import { isTotal } from "../../shared/sample-sizes.ts";
import { strataOf } from "../../shared/strata.ts";
import type { evaluateOptions } from "./options.ts";
import type { EvaluateTwoPhaseDetails } from "./results.ts";
import { readSegments } from "./segments.ts";
import { resolveSubsampling } from "./subsampling.ts";
import { task } from "./task.ts";
import { summarize } from "./verdict.ts";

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
  const simulated = await simulate(context, task, plan, settings);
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
    details: {
      summary,
      recommended: best.estimator,
      baseline: "two-stage",
      samples: options.replicates,
      claims,
      meanTracts,
    },
    flags,
  };
}
