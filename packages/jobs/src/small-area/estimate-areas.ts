import type { EstimateRow } from "@areaframe/base";
import {
  auxiliaryTotals,
  byPreference,
  type EstimatorName,
  SampleFits,
  Tabulation,
} from "@areaframe/core/small-area";
import { sumBy } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { checkRowCount } from "../framework/spending.ts";
import { checkXTotal } from "../shared/x-total.ts";
import { estimatorsFor } from "./allowed-estimators.ts";
import { estimateVariable } from "./estimate-variable.ts";
import { smallAreaFlags, warnOfSubtotalAreas, warnOfUnseenAreas } from "./flags.ts";
import type { EstimationOptions } from "./options.ts";
import type { SmallAreaDetails, VariableDetails } from "./results.ts";
import { checkOneVariable, designFlags } from "./rows.ts";
import { summarize } from "./summary.ts";
import { type AreaFrame, type AreaSample, matchSurvey } from "./survey.ts";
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
  const { areas, strata, cell, unseenShare } = survey;
  checkRowCount(
    context,
    sample.y.length * names.length * survey.places.length,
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
  const fits = new SampleFits(table, options.variance, options.interval === "textbook");
  const x = sample.x.map(({ values }) => values);
  const shared = designFlags(survey, table.fill({ cell, x, y: sample.y[0].values }));
  warnOfSubtotalAreas(survey, frame.file, warn);
  warnOfUnseenAreas(survey, warn);
  const mismatches = sample.x.map(({ name }, j) => {
    const { known, sampled, values } = auxiliaryTotals(table, j);
    return checkXTotal({ name, values, total: known }, sampled, warn).isMismatch;
  });
  if (mismatches.includes(true)) for (const flags of shared) flags.push("x-total-mismatch");
  const results = sample.y.map((variable) => {
    const { places, responseRate } = sample;
    fits.load({ cell, x, y: variable.values, listed: variable.listed, places, responseRate });
    return estimateVariable(variable, { names, fits, survey, sample, shared, options, warn });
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
    ...(unseenShare && {
      unseen: survey.places.map(({ target, ...place }) => ({ ...place, share: unseenShare[target] })),
    }),
  };
  const summary = summarize(rows, variables, recommended, options);
  return { rows, details: { summary, recommended, ...details }, flags: smallAreaFlags };
}
