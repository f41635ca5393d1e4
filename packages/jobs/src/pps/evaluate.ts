import type { Warn } from "@areaframe/base";
import {
  bestChoice,
  evaluatePps,
  type PpsEvaluation,
  type PpsTrial,
  planStrata,
  sizeOf,
  trialSteps,
} from "@areaframe/core/pps";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { simulate } from "../framework/simulate.ts";
import { estimatorsToEvaluate } from "./allowed-estimators.ts";
import { designsOf, isSameDesign, type LabelledDesign } from "./designs.ts";
import { evaluatePpsFlags, warnOfDepartures } from "./flags.ts";
import type { EvaluateOptions } from "./options.ts";
import { type PpsFrame, readPopulation } from "./read-frame.ts";
import type { EvaluatePpsDetails, EvaluatePpsRow, PpsDesign } from "./results.ts";
import { summarizeEvaluation } from "./summary.ts";
import { task } from "./task.ts";

interface LabelledTrial extends PpsTrial {
  label: PpsDesign & { substratifiedBy: string | null };
}

export async function run(
  options: EvaluateOptions,
  context: JobContext,
): Promise<Outcome<EvaluatePpsRow, EvaluatePpsDetails>> {
  const { variables, x, ...frame } = await readPopulation(options, context);
  const designs = designsOf(frame, options, context.warn);
  const trials = trialsOf(designs, frame, options, context.warn);
  const plan = { trials, variables, x, confidence: options.confidence, interval: options.interval };
  const stepsPerReplicate = sum(trials.map((trial) => trialSteps(trial, variables.length)));
  const performances = await simulate(context, task, plan, { ...options, stepsPerReplicate });
  const evaluations = evaluatePps(
    plan,
    { names: options.y, hasSegments: options.rate !== undefined },
    performances,
  );
  const byVariable = evaluations.map((own) => labelRows(own, trials));
  const best = byVariable.map((rows) => bestChoice(rows, isSameDesign));
  return {
    rows: byVariable.flat(),
    details: {
      summary: summarizeEvaluation(byVariable[0], best),
      recommended: best[0].estimator,
      baseline: "unbiased",
      samples: options.replicates,
      designs: designs.map(describeDesign),
      best: best.map(describeChoice),
    },
    flags: evaluatePpsFlags,
  };
}

/** Each design without sub-strata, and with those of each item. */
function trialsOf(
  designs: LabelledDesign[],
  { table, sizes }: PpsFrame,
  { substratifyBy = [], rate, x }: EvaluateOptions,
  warn: Warn,
): LabelledTrial[] {
  return designs.flatMap(({ label, strata }) =>
    [null, ...substratifyBy].map((column) => {
      const planned = planStrata(strata, sizes, { rate, item: column ? table.numbers(column) : undefined });
      warnOfDepartures(planned, label.psu, column, warn);
      const estimators = estimatorsToEvaluate(column !== null, x);
      return { label: { ...label, substratifiedBy: column }, strata: planned, estimators };
    }),
  );
}

function labelRows(evaluations: PpsEvaluation[], trials: LabelledTrial[]): EvaluatePpsRow[] {
  return evaluations.map(({ trial, row, simulatedMse }) => ({
    ...row,
    ...trials[trial].label,
    simulatedMse,
  }));
}

function describeDesign({ label, strata }: LabelledDesign): EvaluatePpsDetails["designs"][number] {
  const sizes = strata.map(({ psus }) => sizeOf(psus)).sort((a, b) => a - b);
  return {
    ...label,
    psuCount: sum(strata.map(({ psus }) => psus.length)),
    smallestStratum: sizes[0],
    largestStratum: sizes[sizes.length - 1],
  };
}

function describeChoice(row: EvaluatePpsRow): EvaluatePpsDetails["best"][number] {
  const { variable, estimator, psu, stratifiedBy, stratumCount, substratifiedBy } = row;
  return { variable, estimator, psu, stratifiedBy, stratumCount, substratifiedBy };
}
