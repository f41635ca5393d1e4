import type { EstimateRow, Warn } from "@areaframe/base";
import {
  type AreaLevelEstimator,
  type AreaLevelFit,
  type AreaLevelSurvey,
  areaLevelEstimators,
  fayHerriot,
} from "@areaframe/core/area-level";
import { criticalValues, finiteOrNull, isAmount, sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { checkRowCount } from "../framework/spending.ts";
import { refuseOptions, usageError } from "../framework/usage.ts";
import { checkBenchmark } from "../shared/benchmark.ts";
import { chooseEstimators, namesOf } from "../shared/choose-estimators.ts";
import { warnOfIgnoredDesign } from "../shared/ignored-design.ts";
import { outlinesOf } from "../shared/outlines.ts";
import { warnOfKindOfError, warnOfSubtotalAreas } from "./doubts.ts";
import { areaLevelFlags, warnOfMeans, warnOfModel, warnOfSharedClasses, warnOfStrayingSum } from "./flags.ts";
import type { EstimateOptions } from "./options.ts";
import { type AreaFrame, readFrame } from "./read-frame.ts";
import { type DirectEstimates, type DirectVariable, readSample } from "./read-sample.ts";
import type { AreaLevelDetails, AreaLevelModel, AreaLevelVariable, Coefficient } from "./results.ts";
import { directAnswers, factorOf, modelAnswers, rowsOf } from "./rows.ts";
import { summarize } from "./summary.ts";

interface Setting {
  estimators: AreaLevelEstimator[];
  file: string;
  frame: AreaFrame;
  options: EstimateOptions;
  warn: Warn;
}

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, AreaLevelDetails>> {
  if (options.statistic === "mean") refuseOptions(options, ["benchmark", "size"], "with --statistic mean");
  const sample = await readSample(options, context);
  const estimators = estimatorsFor(options, sample);
  checkSample(sample, options, context.warn);
  const frame = await readFrame(sample, options, context);
  const cells = sample.variables.length * (frame.names.length + 1);
  checkRowCount(context, cells * estimators.length, "Model one variable at a time, with --variable.");
  context.spend(10 * cells * (frame.x.length + 1) ** 2, "Give fewer areas, variables or covariates.");

  const setting = { estimators, file: sample.table.name, frame, options, warn: context.warn };
  const results = sample.variables.map((variable) => estimateVariable(variable, setting));
  const fits = results.map(({ details }) => details);
  return {
    rows: results.flatMap(({ rows }) => rows),
    details: {
      summary: summarize(results[0].rows, fits[0], sample, options),
      recommended: estimators[0],
      fits,
      readFrom: sample.readFrom,
      ...(await outlinesOf(frame.names, options, context)),
    },
    flags: areaLevelFlags,
  };
}

/** In the table's order, so that the first leads. */
function estimatorsFor(
  { estimator: asked }: EstimateOptions,
  { variables }: DirectEstimates,
): AreaLevelEstimator[] {
  const chosen = chooseEstimators(areaLevelEstimators, {
    asked,
    refusal: (name) =>
      areaLevelEstimators[name].needsSampleSizes && !variables[0].n
        ? usageError(
            "estimator",
            `${name} needs the units behind each estimate. Name their column with --sample-size.`,
          )
        : undefined,
  });
  return namesOf(areaLevelEstimators).filter((name) => chosen.includes(name));
}

function checkSample({ table, variables }: DirectEstimates, options: EstimateOptions, warn: Warn): void {
  if (variables.length > 1 && options.benchmark !== undefined)
    throw usageError(
      "benchmark",
      `is one variable's total, but ${table.name} has several. Name one with --variable.`,
    );
  if (variables.length > 1 && options.classes)
    warnOfSharedClasses(
      variables.map(({ name }) => name),
      warn,
    );
  warnOfKindOfError(variables[0], table.name, options, warn);
  const { area, y, se, sampleSize, x = [], group, size } = options;
  const remedies = {
    strata: (column: string) => `To give each an intercept, use --group ${column}.`,
    weights: (column: string) =>
      `This job takes finished estimates; for plots, run estimate stratified --area with --weight ${column} first.`,
  };
  warnOfIgnoredDesign(table, { used: [area, y, se, sampleSize, ...x, group, size], remedies }, warn);
}

/** A variable's figures in the frame's order of areas. */
function surveyOf({ area, y, se, n }: DirectVariable, frame: AreaFrame): AreaLevelSurvey {
  const count = frame.names.length;
  const placed = (values: Float64Array): Float64Array => {
    const all = new Float64Array(count).fill(Number.NaN);
    for (let row = 0; row < area.length; row++) all[frame.places[area[row]]] = values[row];
    return all;
  };
  return {
    y: placed(y),
    variances: placed(se).map((own) => own * own),
    sampleSizes: n && placed(n),
    sizes: frame.sizes,
    x: frame.x.map(({ values }) => values),
    group: frame.groups?.codes ?? new Int32Array(count),
    groupCount: frame.groups?.names.length ?? 1,
  };
}

/** Whether the areas are known to be totals, so that their sum means something. */
function areTotals({ name, y, region }: DirectVariable, { file, frame, options, warn }: Setting): boolean {
  if (options.statistic === "mean") return false;
  if (!region || Number.isNaN(region.y)) return frame.sizes !== undefined;
  // Means add up to about the region's times their number; totals by a ratio or regression, to about the region's.
  const addsUp = Math.abs(sum(y.map((own) => own || 0)) - region.y) <= Math.abs(region.y) / 2;
  if (!addsUp) warnOfMeans(name, file, warn);
  return addsUp;
}

/**
 * Whether amounts with no total of their own are scaled to their sum. Without sample sizes or a sign that they are
 * totals, the input is the textbook's, and gets its answer.
 */
function takesOwnSum(
  { y, sampleSizes }: AreaLevelSurvey,
  hasRegion: boolean,
  { region }: DirectVariable,
  { statistic, interval, benchmark }: EstimateOptions,
): boolean {
  if (statistic === "mean" || interval === "textbook" || benchmark !== undefined || !isAmount(y))
    return false;
  return hasRegion || (sampleSizes !== undefined && !region);
}

function estimateVariable(
  direct: DirectVariable,
  setting: Setting,
): { rows: EstimateRow[]; details: AreaLevelVariable } {
  const { estimators, frame, options, warn } = setting;
  const { confidence, interval, benchmark } = options;
  const variable = direct.name;
  const survey = surveyOf(direct, frame);
  const hasRegion = areTotals(direct, setting);
  const given = directAnswers(survey, frame, direct);
  if (hasRegion && direct.region && benchmark === undefined) survey.region = given.region;
  const fitOf = (name: AreaLevelEstimator): AreaLevelFit | undefined => {
    const { usesModel, needsSampleSizes: smooth } = areaLevelEstimators[name];
    if (!usesModel || !estimators.includes(name)) return undefined;
    // Only the model that suits the input is scaled. Beside the smoothed one, fay-herriot stays as other programs fit it.
    const suits = smooth || !survey.sampleSizes;
    const addsUp = suits && (survey.region !== undefined || takesOwnSum(survey, hasRegion, direct, options));
    return fayHerriot(survey, { confidence, interval, smooth, addsUp });
  };
  const [fit, smoothed] = [fitOf("fay-herriot"), fitOf("fay-herriot-smoothed")];
  const answers = {
    "fay-herriot-smoothed": modelAnswers("fay-herriot-smoothed", survey, frame, smoothed),
    "fay-herriot": modelAnswers("fay-herriot", survey, frame, fit),
    direct: given,
  };
  for (const [estimator, own] of [
    ["fay-herriot-smoothed", smoothed],
    ["fay-herriot", fit],
  ] as const) {
    if (own?.factor === undefined) continue;
    const region = survey.region ? { ...given.region, estimator } : answers[estimator].region;
    if (survey.region || survey.y.every(Number.isFinite))
      answers[estimator].region = {
        ...region,
        flags: [...(survey.region ? (region.flags ?? []) : []), "survey-total"],
      };
  }

  const [lead] = estimators;
  const modelled = { variable, survey, frame, options };
  warnOfSubtotalAreas(variable, survey, frame.names, warn);
  if (lead !== "direct") warnOfModel(modelled, lead, smoothed ?? fit, warn);
  checkBenchmark(options, answers[lead].region, warn);
  if (benchmark === undefined && options.statistic === "total" && (hasRegion || !direct.region))
    warnOfStrayingSum(variable, answers[lead].region, given.region, warn);

  const details: AreaLevelVariable = {
    variable,
    fit: fit ? describeModel(fit, frame) : null,
    smoothedFit: smoothed ? describeModel(smoothed, frame) : null,
    sampledAreas: survey.y.filter(Number.isFinite).length,
  };
  if (benchmark !== undefined) {
    details.benchmark = estimators.map((estimator) => ({
      estimator,
      ...coefficientOf(answers[estimator].region),
      factor: finiteOrNull(factorOf(answers[estimator], benchmark)),
    }));
  }
  const settings = {
    variable,
    critical: criticalValues(confidence),
    isAmount: interval === "robust" && isAmount(survey.y),
  };
  return { rows: estimators.flatMap((name) => rowsOf(answers[name], settings, options, hasRegion)), details };
}

function coefficientOf({ estimate, variance }: { estimate: number; variance: number }): Coefficient {
  return { estimate: finiteOrNull(estimate), se: finiteOrNull(Math.sqrt(variance)) };
}

function describeModel({ line, factor }: AreaLevelFit, { groups, x }: AreaFrame): AreaLevelModel {
  return {
    intercepts: (groups?.names ?? [null]).map((group, g) => ({ group, ...coefficientOf(line.intercept(g)) })),
    slopes: x.map(({ name }, j) => ({ auxiliary: name, ...coefficientOf(line.slope(j)) })),
    areaVariance: line.areaVariance,
    factor: factor ?? null,
  };
}
