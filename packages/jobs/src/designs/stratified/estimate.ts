import type { EstimateRow, Warn } from "@areaframe/base";
import { estimateRow, finiteOrNull, isAmount, sum } from "@areaframe/core/statistics";
import {
  estimateTotal,
  expandedTotals,
  leadingEstimator,
  limitsOf,
  type PreparedDesign,
  prepareDesign,
  reachOf,
  type SampleMoments,
  type StratifiedEstimator,
  sampleMoments,
  usesAuxiliary,
} from "@areaframe/core/stratified";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import { rowSettings } from "../../shared/row-settings.ts";
import { summarizeStrata } from "../../shared/strata.ts";
import { varianceGroups } from "../../shared/variance-groups.ts";
import { type AuxiliaryDetails, checkXTotal } from "../../shared/x-total.ts";
import { estimatorsFor } from "./allowed-estimators.ts";
import { flagsOfEstimate, flagTotal, warnOfZeroErrors } from "./flags.ts";
import type { EstimateOptions } from "./options.ts";
import { readSample, type StratifiedSample } from "./read-sample.ts";
import type { EstimateDetails } from "./results.ts";
import { summarizeEstimate } from "./summary.ts";

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimateDetails>> {
  const sample = await readSample(options, context);
  const survey = prepareSurvey(sample, options, context.warn);
  const { design, estimators } = survey;
  const { auxiliary, isMismatch } = checkAuxiliary(sample, survey, options.x, context.warn);

  const { rows, fits } = estimateRows(survey, isMismatch, options);
  if (!design.isCensus) warnOfZeroErrors(rows, context.warn);
  const recommended = leadingEstimator(estimators, design);

  const summary = summarizeEstimate(rows, recommended, options, design);
  const strata = summarizeStrata(sample, options.stratum !== undefined);
  const details = { summary, recommended, populationSize: sum(design.sizes), strata, auxiliary, fits };
  return { rows, details, flags: flagsOfEstimate };
}

/** The sample as the estimators take it. */
interface Survey {
  design: PreparedDesign;
  estimators: StratifiedEstimator[];
  items: { variable: string; moments: SampleMoments }[];
}

function prepareSurvey(sample: StratifiedSample, options: EstimateOptions, warn: Warn): Survey {
  const { sizes, sampleSizes, x, xTotal, xTotals } = sample;
  const collapsed = varianceGroups(sample, options.collapseStrata, warn).filter((group) => group.length > 1);
  const design = prepareDesign({
    sizes,
    sampleSizes,
    collapsed,
    xTotal,
    xTotals,
    isTextbook: options.interval === "textbook",
  });
  const estimators = estimatorsFor(options.estimator, {
    hasX: xTotal !== undefined,
    hasStratumTotals: xTotals !== undefined,
    strata: sizes.length,
  });
  const units = Int32Array.from(sample.members.flatMap((rows) => Array.from(rows)));
  const items = sample.items.map((y, item) => ({
    variable: sample.variables[item],
    moments: sampleMoments(design, { y, x }, units),
  }));
  return { design, estimators, items };
}

function checkAuxiliary(
  { x, xTotal }: StratifiedSample,
  { design, items }: Survey,
  name: string | undefined,
  warn: Warn,
): { auxiliary: AuxiliaryDetails | null; isMismatch: boolean } {
  if (!name || xTotal === undefined) return { auxiliary: null, isMismatch: false };
  const { x: estimate, varianceX: variance } = expandedTotals(design, items[0].moments.strata);
  const sampled = { estimate, variance, degreesOfFreedom: design.degreesOfFreedom };
  return checkXTotal({ name, values: x, total: xTotal }, sampled, warn);
}

function estimateRows(
  { design, estimators, items }: Survey,
  isMismatch: boolean,
  options: EstimateOptions,
): { rows: EstimateRow[]; fits: EstimateDetails["fits"] } {
  const settings = rowSettings(options, sum(design.sizes));
  const n = sum(design.sampleSizes);
  const rows: EstimateRow[] = [];
  const fits: EstimateDetails["fits"] = [];
  for (const { variable, moments } of items) {
    const { strata } = moments;
    const own = { ...settings, variable, isAmount: !design.isTextbook && isAmount(moments.observed.y) };
    for (const estimator of estimators) {
      const total = estimateTotal(estimator, design, moments);
      const flags = flagTotal(estimator, total, design, strata);
      if (isMismatch && usesAuxiliary(estimator)) flags.push("x-total-mismatch");
      const limits = limitsOf(total.estimate, reachOf(total, settings.critical, design.isTextbook));
      rows.push(estimateRow({ ...total, estimator, n, flags, limits }, own));
      const { coefficient, degreesOfFreedom } = total;
      fits.push({ variable, estimator, coefficient: finiteOrNull(coefficient), degreesOfFreedom });
    }
  }
  return { rows, fits };
}
