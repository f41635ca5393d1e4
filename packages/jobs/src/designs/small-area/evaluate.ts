import type { AreaAverage, EvaluateRow } from "@areaframe/base";
import { evaluateFlags, evaluateRow, type Performance } from "@areaframe/core/simulation";
import {
  type Census,
  directClosedForm,
  type EstimatorName,
  isLinear,
  linearClosedForm,
  Tabulation,
  takeCensus,
} from "@areaframe/core/small-area";
import { finiteOrNull, sum } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import { simulate } from "../../framework/simulate.ts";
import { checkRowCount } from "../../framework/spending.ts";
import { type Mapped, outlinesOf } from "../../shared/outlines.ts";
import { resolveSampleSizes } from "../../shared/sample-sizes.ts";
import { type StratumSummary, strataOf, summarizeStrata } from "../../shared/strata.ts";
import { adviseOn, averageOverAreas, coverageSlack } from "./advice.ts";
import { chooseEstimators } from "./choose-estimators.ts";
import type { EvaluateOptions } from "./evaluate-job.ts";
import { task } from "./task.ts";
import { lendersOf } from "./thin-strata.ts";
import { estimationSteps } from "./work.ts";

/** A row's closed form beside what the samples gave. */
export interface Comparison {
  variable: string;
  area: string | null;
  estimator: string;
  closedForm: { bias: number; variance: number };
  overSamples: { bias: number | null; variance: number | null };
  /** Equation 8 of the 1978 paper: the variance if areas were drawn with replacement. Null for `direct`. */
  variance1978: number | null;
}

export interface EvaluateDetails extends Mapped {
  /** The estimator that `efficiency` compares with. */
  baseline: string;
  strata: StratumSummary[];
  /** The samples behind the figures. */
  samples: number;
  /** For each variable and estimator, its figures over the areas. */
  averages: AreaAverage[];
  /** For each row that has a closed form. */
  comparisons: Comparison[];
}

const flags: Record<string, string> = {
  ...evaluateFlags,
  "low-coverage": "The intervals hold the truth clearly less often than they claim.",
};

export async function run(
  options: EvaluateOptions,
  context: JobContext,
): Promise<Outcome<EvaluateRow, EvaluateDetails>> {
  const variables = [...new Set(options.y)];
  const table = await context.table("population", [
    options.area,
    options.stratum,
    ...variables,
    ...options.x,
  ]);
  const strata = strataOf(table, options.stratum);
  const areas = table.labels(options.area);
  const x = options.x.map((column) => table.numbers(column));
  const estimators = chooseEstimators(options, { name: options.x[0], values: [x[0]] });
  const sampleSizes = resolveSampleSizes(options.n, strata, context.warn);
  const targets = areas.names.length + 1;
  checkRowCount(
    context,
    variables.length * estimators.length * targets,
    "Ask for fewer estimators with --estimator.",
  );
  context.spend(variables.length * table.rowCount * x.length ** 2, "Give fewer variables or auxiliaries.");
  const mapped = await outlinesOf(areas.names, options, context);
  const counts = { areaCount: areas.names.length, stratumCount: strata.names.length };
  const population = { ...counts, area: areas.codes, stratum: strata.codes, x };
  const censuses = variables.map((variable) => takeCensus({ ...population, y: table.numbers(variable) }));
  const lender = lendersOf(
    censuses[0].frame,
    { ...strata, sampleSizes },
    options.collapseStrata,
    context.warn,
  );
  const { variance, confidence, replicates, seed } = options;
  const plan = { censuses, sampleSizes, lender, estimators, variance, confidence };
  const steps = estimationSteps(sum(sampleSizes), counts.areaCount, counts.stratumCount, x.length);
  const settings = { replicates, seed, stepsPerReplicate: variables.length * steps };
  const performances = await simulate(context, task, plan, settings);
  const blocks = variables.flatMap((variable, v) => {
    const known = { variable, areas: areas.names, confidence, ...closedFormsOf(censuses[v], sampleSizes) };
    return estimators.map((estimator, e) => {
      const first = (v * estimators.length + e) * targets;
      return judge(estimator, performances.slice(first, first + targets), known);
    });
  });
  const averages = blocks.map(({ average }) => average);
  const details = {
    ...adviseOn(averages, confidence),
    baseline: "direct",
    strata: summarizeStrata({ ...strata, sampleSizes }, options.stratum !== undefined),
    samples: replicates,
    averages,
    comparisons: blocks.flatMap(({ comparisons }) => comparisons),
    ...mapped,
  };
  return { rows: blocks.flatMap(({ rows }) => rows), details, flags };
}

interface ClosedForms {
  /** The variance of `direct`, against which efficiency is measured. */
  baseline: Float64Array;
  formsOf(
    estimator: EstimatorName,
  ): { bias: Float64Array; variance: Float64Array; equation8?: Float64Array } | undefined;
}

function closedFormsOf(census: Census, sampleSizes: number[]): ClosedForms {
  const whole = new Tabulation(census.frame).fill(census);
  const baseline = directClosedForm(whole, sampleSizes).variance;
  return {
    baseline,
    formsOf(estimator) {
      if (estimator === "direct") return { bias: baseline.map(() => 0), variance: baseline };
      if (!isLinear(estimator)) return undefined;
      const { mean, variance } = linearClosedForm(whole, sampleSizes, estimator, "design");
      const bias = mean.map((expected, k) => (k < census.frame.areaCount ? expected - census.totals[k] : 0));
      return { bias, variance, equation8: linearClosedForm(whole, sampleSizes, estimator, "1978").variance };
    },
  };
}

/** One estimator's rows for one variable, with their comparisons and average. */
function judge(
  estimator: EstimatorName,
  performances: Performance[],
  known: ClosedForms & { variable: string; areas: string[]; confidence: number },
): { rows: EvaluateRow[]; comparisons: Comparison[]; average: AreaAverage } {
  const { variable, areas, baseline, confidence } = known;
  const forms = known.formsOf(estimator);
  const comparisons: Comparison[] = [];
  const rows = performances.map((performance, k) => {
    const subject = { variable, area: areas[k] ?? null, estimator };
    const closedForm = forms && { bias: forms.bias[k], variance: Math.max(0, forms.variance[k]) };
    if (closedForm) {
      comparisons.push({
        ...subject,
        closedForm,
        overSamples: { bias: finiteOrNull(performance.bias), variance: finiteOrNull(performance.variance) },
        variance1978: forms.equation8?.[k] ?? null,
      });
    }
    const chance = 2 * Math.sqrt((confidence * (1 - confidence)) / performance.samples);
    return evaluateRow({
      ...subject,
      truth: performance.truth,
      closedForm: closedForm && { ...closedForm, method: "exact" },
      performance,
      baselineMse: baseline[k],
      flags: performance.coverage < confidence - Math.max(coverageSlack, chance) ? ["low-coverage"] : [],
    });
  });
  return { rows, comparisons, average: averageOverAreas(rows.slice(0, -1), performances[0]) };
}
