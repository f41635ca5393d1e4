import { areaLabels, type EvaluateRow } from "@areaframe/base";
import { hasLowCoverage } from "@areaframe/core/diagnostics";
import { evaluateRow, type Performance } from "@areaframe/core/simulation";
import {
  averageOverAreas,
  type ClosedForms,
  closedFormsOf,
  type EstimatorName,
  type PooledAverage,
  type SmallAreaPlan,
} from "@areaframe/core/small-area";
import { finiteOrNull, sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { AreaNamer, Outcome } from "../framework/job.ts";
import { simulate } from "../framework/simulate.ts";
import { checkRowCount } from "../framework/spending.ts";
import type { Place } from "../shared/districts.ts";
import { outlinesOf } from "../shared/outlines.ts";
import { resolveSampleSizes } from "../shared/sample-sizes.ts";
import { summarizeStrata } from "../shared/strata.ts";
import { adviseOn } from "./advice.ts";
import { estimatorsFor } from "./allowed-estimators.ts";
import { evaluationFlags } from "./flags.ts";
import type { EvaluateOptions } from "./options.ts";
import { type KnownPopulation, readPopulation } from "./read-frame.ts";
import type { Comparison, EvaluateDetails } from "./results.ts";
import { task } from "./task.ts";
import { lendersOf } from "./thin-strata.ts";
import { estimationSteps } from "./work.ts";

export async function run(
  options: EvaluateOptions,
  context: JobContext,
  namer?: AreaNamer,
): Promise<Outcome<EvaluateRow, EvaluateDetails>> {
  const population = await readPopulation(options, context);
  const { variables, areas, strata, censuses } = population;
  const estimators = estimatorsFor(options, { name: options.x[0], values: [censuses[0].x[0]] });
  const sampleSizes = resolveSampleSizes(options.n, strata, context.warn);
  checkRowCount(
    context,
    variables.length * estimators.length * population.places.length,
    "Ask for fewer estimators with --estimator.",
  );
  const mapped = await outlinesOf(areas, options, context);
  const { variance, confidence, replicates, seed, collapseStrata } = options;
  const lender = lendersOf(censuses[0].frame, { ...strata, sampleSizes }, collapseStrata, context.warn);
  const plan = {
    censuses,
    sampleSizes,
    lender,
    estimators,
    variance,
    confidence,
    isTextbook: options.interval === "textbook",
  };
  const steps = estimationSteps(sum(sampleSizes), areas.length, strata.names.length, options.x.length);
  const settings = { replicates, seed, stepsPerReplicate: variables.length * steps };
  const blocks = judgeAll(population, plan, await simulate(context, task, plan, settings));
  const averages = blocks.map(({ average }) => average);
  const details = {
    ...adviseOn(averages, confidence, namer && areaLabels(areas, namer(areas))),
    baseline: "direct",
    strata: summarizeStrata({ ...strata, sampleSizes }, options.stratum !== undefined),
    samples: replicates,
    averages,
    comparisons: blocks.flatMap(({ comparisons }) => comparisons),
    ...mapped,
  };
  return { rows: blocks.flatMap(({ rows }) => rows), details, flags: evaluationFlags };
}

function judgeAll(
  { variables, places }: KnownPopulation,
  plan: SmallAreaPlan,
  performances: Performance[],
): Judgement[] {
  const { censuses, sampleSizes, estimators, confidence } = plan;
  const targets = places.length;
  return variables.flatMap((variable, v) => {
    const known = { variable, places, confidence, ...closedFormsOf(censuses[v], sampleSizes) };
    return estimators.map((estimator, e) => {
      const first = (v * estimators.length + e) * targets;
      return judge(estimator, performances.slice(first, first + targets), known);
    });
  });
}

/** One estimator's rows for one variable, with their comparisons and average. */
interface Judgement {
  rows: EvaluateRow[];
  comparisons: Comparison[];
  average: PooledAverage;
}

function judge(
  estimator: EstimatorName,
  performances: Performance[],
  known: ClosedForms & { variable: string; places: Place[]; confidence: number },
): Judgement {
  const { variable, places, baseline, confidence } = known;
  const forms = known.formsOf(estimator);
  const comparisons: Comparison[] = [];
  const rows = places.map(({ target: k, ...place }) => {
    const [subject, performance] = [{ variable, ...place, estimator }, performances[k]];
    const closedForm =
      forms && k < forms.bias.length
        ? { bias: forms.bias[k], variance: Math.max(0, forms.variance[k]) }
        : undefined;
    if (closedForm) {
      comparisons.push({
        ...subject,
        closedForm,
        overSamples: { bias: finiteOrNull(performance.bias), variance: finiteOrNull(performance.variance) },
        variance1978: forms?.equation8?.[k] ?? null,
      });
    }
    return evaluateRow({
      ...subject,
      truth: performance.truth,
      closedForm: closedForm && { ...closedForm, method: "exact" },
      performance,
      baselineMse: baseline[k],
      flags: hasLowCoverage(performance.coverage, performance.samples, confidence) ? ["low-coverage"] : [],
    });
  });
  return {
    rows,
    comparisons,
    average: averageOverAreas(
      rows.filter(({ area }) => area !== null),
      performances[0],
    ),
  };
}
