import type { EstimateRow } from "@areaframe/base";
import {
  auxiliaryTotals,
  byPreference,
  type EstimatorName,
  Estimators,
  findOutliers,
  isModelled,
  rSquaredOf,
  Tabulation,
} from "@areaframe/core/small-area";
import { type Estimate, finiteOrNull, sumBy, usableVariance } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import { checkRowCount } from "../../framework/spending.ts";
import { checkXTotal } from "../../shared/x-total.ts";
import { estimatorsFor } from "./allowed-estimators.ts";
import { describeFit, scatterOf } from "./fit-details.ts";
import {
  smallAreaFlags,
  warnOfAbsence,
  warnOfDroppedAuxiliaries,
  warnOfFarBenchmark,
  warnOfOutliers,
  warnOfSubtotalAreas,
  warnOfUnfitted,
  warnOfUnseenAreas,
} from "./flags.ts";
import type { EstimationOptions } from "./options.ts";
import type { SmallAreaDetails, VariableDetails } from "./results.ts";
import { benchmarkFactor, checkOneVariable, designFlags, rowsOf, totalsOf } from "./rows.ts";
import { summarize } from "./summary.ts";
import { type AreaFrame, type AreaSample, matchSurvey, type Survey } from "./survey.ts";
import { lendersOf } from "./thin-strata.ts";
import { estimationSteps } from "./work.ts";

/** The estimator to lead with for all the variables. */
export function recommendedFor(variables: VariableDetails[]): EstimatorName {
  return byPreference(variables.map((own) => own.recommended)).at(-1) as EstimatorName;
}

/** Estimates every area of a frame, and the whole region, from a stratified sample of its segments. */
export function estimateAreas(
  frame: AreaFrame,
  sample: AreaSample,
  options: EstimationOptions,
  context: Pick<JobContext, "warn" | "spend" | "limits">,
): Required<Outcome<EstimateRow, SmallAreaDetails>> {
  const { warn } = context;
  const names = estimatorsFor(options, {
    name: sample.x[0].name,
    values: [sample.x[0].values, frame.means[0]],
  });
  checkOneVariable(options, sample.y.length);
  const survey = matchSurvey(frame, sample, warn);
  const { areas, strata, cell } = survey;
  checkRowCount(
    context,
    sample.y.length * names.length * (areas.length + 1),
    "Ask for fewer estimators with --estimator.",
  );
  const steps = estimationSteps(cell.length, areas.length, strata.length, sample.x.length);
  context.spend(sample.y.length * steps, "Give fewer variables, auxiliaries or strata.");
  const strataOfSegments = cell.map((own) => survey.frame.stratum[own]);
  const sampleSizes = sumBy(strataOfSegments, strata.length, () => 1);
  if (options.collapseStrata && sampleSizes.includes(0))
    context.spend(strata.length ** 2, "Merge some strata.");
  const sampled = { file: sample.file, names: strata, sampleSizes };
  const table = new Tabulation(survey.frame, lendersOf(survey.frame, sampled, options.collapseStrata, warn));
  const estimators = new Estimators(table, options.variance);
  const x = sample.x.map(({ values }) => values);
  const shared = designFlags(survey, table.fill({ cell, x, y: sample.y[0].values }));
  warnOfSubtotalAreas(survey, frame.file, warn);
  warnOfUnseenAreas(survey, warn);
  const mismatches = sample.x.map(({ name }, j) => {
    const { known, sampled, values } = auxiliaryTotals(table, j);
    return checkXTotal({ name, values, total: known }, sampled, warn).isMismatch;
  });
  if (mismatches.includes(true)) for (const flags of shared) flags.push("x-total-mismatch");
  const results = sample.y.map(({ name, values }) => {
    estimators.load({ cell, x, y: values });
    return estimateVariable(name, { names, estimators, survey, sample, shared, options, warn });
  });
  const rows = results.flatMap((result) => result.rows);
  const variables = results.map((result) => result.details);
  const recommended = recommendedFor(variables);
  const details: SmallAreaDetails = {
    variables,
    strata: strata.map((name, h) => ({
      stratum: survey.isStratified ? name : null,
      size: survey.frame.stratumSize[h],
      n: sampleSizes[h],
    })),
    degreesOfFreedom: table.degreesOfFreedom(),
    ...(survey.unseenShare && {
      unseen: Array.from(survey.unseenShare, (share, k) => ({ area: areas[k] ?? null, share })),
    }),
  };
  const summary = summarize(rows, variables, recommended, options);
  return { rows, details: { summary, recommended, ...details }, flags: smallAreaFlags };
}

interface Setting {
  names: EstimatorName[];
  estimators: Estimators;
  survey: Survey;
  sample: AreaSample;
  shared: string[][];
  options: EstimationOptions;
  warn: JobContext["warn"];
}

function estimateVariable(
  variable: string,
  setting: Setting,
): { rows: EstimateRow[]; details: VariableDetails } {
  const { names, estimators, survey, sample, shared, options, warn } = setting;
  const { table } = estimators;
  const needed = new Set<EstimatorName>([...names, "direct", "regression", "eblup"]);
  const totals = new Map([...needed].map((name) => [name, totalsOf(name, estimators, survey, shared)]));
  const of = (name: EstimatorName): Estimate[] => totals.get(name) as Estimate[];
  const region = (name: EstimatorName): Estimate => of(name)[survey.areas.length];

  const model = estimators.predictor("eblup")?.model;
  const isFitted = model !== undefined && model.status !== "inseparable";
  const ranked = byPreference(names);
  const isSound = (name: EstimatorName): boolean =>
    usableVariance(region(name)) >= 0 && (isFitted || !isModelled(name));
  const recommended = ranked.find(isSound) ?? ranked[0];
  const outliers = model ? findOutliers(model) : [];
  if (!isFitted && names.includes("eblup")) warnOfUnfitted(variable, recommended, warn);
  if (model) warnOfDroppedAuxiliaries(model, sample, warn);
  warnOfOutliers(variable, outliers, sample, warn);
  warnOfAbsence(variable, table, survey, warn);
  const auxiliaries = sample.x.map(({ name }) => name);
  const details: VariableDetails = {
    variable,
    recommended,
    fit: isFitted ? describeFit(model, survey, auxiliaries) : null,
    rSquared: finiteOrNull(rSquaredOf(table.sample)),
    gain: finiteOrNull(region("direct").variance / region(isFitted ? "eblup" : "regression").variance),
    scatter: scatterOf(table.sample, auxiliaries[0], outliers),
  };
  const { benchmark } = options;
  if (benchmark !== undefined) {
    details.benchmark = names.map((estimator) => ({
      estimator,
      estimate: finiteOrNull(region(estimator).estimate),
      se: finiteOrNull(Math.sqrt(usableVariance(region(estimator)))),
      factor: finiteOrNull(benchmarkFactor(of(estimator), benchmark)),
    }));
    warnOfFarBenchmark(benchmark, region(recommended), warn);
  }
  return { rows: names.flatMap((name) => rowsOf(variable, of(name), survey, options)), details };
}
