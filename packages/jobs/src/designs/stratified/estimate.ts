import { type EstimateRow, quote, type Warn } from "@areaframe/base";
import { estimateFlags, estimateRow, finiteOrNull, sum } from "@areaframe/core/statistics";
import {
  estimateTotal,
  expandedTotals,
  isSeparate,
  isSmallSample,
  type PreparedDesign,
  prepareDesign,
  type StratifiedEstimator,
  type StratifiedTotal,
  type StratumMoments,
  sampleMoments,
  stratumCoefficient,
} from "@areaframe/core/stratified";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import { rowSettings } from "../../shared/row-settings.ts";
import { summarizeStrata } from "../../shared/strata.ts";
import { varianceGroups } from "../../shared/variance-groups.ts";
import { checkXTotal, xTotalFlags } from "../../shared/x-total.ts";
import { chooseEstimators } from "./choose-estimators.ts";
import type { EstimateDetails } from "./estimate-job.ts";
import { type EstimateOptions, readSample } from "./read-sample.ts";
import { recommend, summarize } from "./summary.ts";

const flags: Record<string, string> = {
  ...estimateFlags,
  "collapsed-strata": "Strata with one sampled unit share a neighbour's variance, so the error is rough.",
  "small-sample":
    "With under 30 units, or under 10 in a stratum for a separate estimator, the error may be too low.",
  "expansion-in-some-strata":
    "Strata whose sample gives no ratio or slope of their own use the expansion estimate.",
  "no-coefficient": "The sampled auxiliary adds up to zero or does not vary, so there is no ratio or slope.",
  "no-variance": "The sample is too small to leave a residual, so there is no error.",
  ...xTotalFlags,
};

function flagsOf(
  estimator: StratifiedEstimator,
  total: StratifiedTotal,
  design: PreparedDesign,
  strata: StratumMoments[],
): string[] {
  if (Number.isNaN(total.estimate)) return ["no-coefficient"];
  const lacksOwn = (stratum: StratumMoments, h: number): boolean =>
    design.varianceFactors[h] > 0 && Number.isNaN(stratumCoefficient(estimator, design, stratum, h));
  return [
    design.collapsed.length > 0 && "collapsed-strata",
    isSmallSample(estimator, design) && "small-sample",
    isSeparate(estimator) && strata.some(lacksOwn) && "expansion-in-some-strata",
    Number.isNaN(total.variance) && "no-variance",
  ].filter((flag) => flag !== false);
}

function warnOfZeroErrors(rows: EstimateRow[], warn: Warn): void {
  for (const { variable } of rows.filter(({ se }) => se === 0)) {
    const message = `${quote(variable)} has a standard error of zero, because the sample shows no spread. The unsampled units may still differ.`;
    warn("zero-variance", message);
  }
}

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimateDetails>> {
  const sample = await readSample(options, context);
  const { table, sizes, sampleSizes, xTotal, xTotals } = sample;
  const variables = [...new Set(options.y)];
  // The moments of every stratum are kept for every variable, so strata weigh far more than rows.
  context.spend((table.rowCount + 100 * sizes.length) * variables.length, "Ask for fewer --y columns.");
  const items = variables.map((variable) => table.numbers(variable));
  const x = options.x ? table.numbers(options.x) : new Float64Array(table.rowCount);
  const collapsed = varianceGroups(sample, options.collapseStrata, context.warn).filter(
    (group) => group.length > 1,
  );
  const design = prepareDesign({ sizes, sampleSizes, collapsed, xTotal, xTotals });
  const available = {
    hasX: xTotal !== undefined,
    hasStratumTotals: xTotals !== undefined,
    strata: sizes.length,
  };
  const estimators = chooseEstimators(options.estimator, available);
  const units = Int32Array.from(sample.members.flatMap((rows) => Array.from(rows)));
  const moments = items.map((y) => sampleMoments(design, { y, x }, units));

  const expanded = expandedTotals(design, moments[0]);
  const sampledX = {
    estimate: expanded.x,
    variance: expanded.varianceX,
    degreesOfFreedom: design.degreesOfFreedom,
  };
  const { auxiliary = null, isMismatch = false } =
    options.x && xTotal !== undefined
      ? checkXTotal({ name: options.x, values: x, total: xTotal }, sampledX, context.warn)
      : {};

  const populationSize = sum(sizes);
  const settings = rowSettings(options, populationSize);
  const rows: EstimateRow[] = [];
  const fits: EstimateDetails["fits"] = [];
  variables.forEach((variable, item) => {
    for (const estimator of estimators) {
      const total = estimateTotal(estimator, design, moments[item]);
      const raised = flagsOf(estimator, total, design, moments[item]);
      if (isMismatch && estimator !== "expansion") raised.push("x-total-mismatch");
      rows.push(
        estimateRow({ ...total, estimator, n: units.length, flags: raised }, { ...settings, variable }),
      );
      fits.push({
        variable,
        estimator,
        coefficient: finiteOrNull(total.coefficient),
        degreesOfFreedom: total.degreesOfFreedom,
      });
    }
  });
  if (!design.isCensus) warnOfZeroErrors(rows, context.warn);
  const recommended = recommend(rows, design);
  const summary = summarize(rows, recommended, options, design);
  return {
    rows,
    details: {
      summary,
      recommended,
      populationSize,
      strata: summarizeStrata(sample, options.stratum !== undefined),
      auxiliary,
      fits,
    },
    flags,
  };
}
