import { type EstimateRow, flagsRaised, type Warn } from "@areaframe/base";
import {
  collapsedDegrees,
  estimateBy,
  leadingRow,
  meanOverWeights,
  type PpsEstimator,
  weightedTotal,
} from "@areaframe/core/pps";
import { isSkewed, type ShapedEstimate } from "@areaframe/core/skew";
import { isAmount } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { rowSettings } from "../shared/row-settings.ts";
import { skewedRow, warnOfLeadingRows, warnOfPoorRatio } from "../shared/skewed-rows.ts";
import { checkXTotal } from "../shared/x-total.ts";
import { estimatorsFor, usesAuxiliary } from "./allowed-estimators.ts";
import { estimatePpsFlags } from "./flags.ts";
import { warnOfIgnoredColumns } from "./ignored-columns.ts";
import type { EstimateOptions } from "./options.ts";
import { type PpsSample, readSample } from "./read-sample.ts";
import type { EstimatePpsDetails } from "./results.ts";
import { summarizeEstimate } from "./summary.ts";

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimatePpsDetails>> {
  const sample = await readSample(options, context);
  const estimators = estimatorsFor(options, sample.hasSubstrata);
  warnOfIgnoredColumns(sample, options, context.warn);
  const checked = checkAuxiliary(sample, options, context.warn);
  const rows = estimateRows(sample, estimators, options, checked?.isMismatch ?? false);
  const lead = leadingRow(rows.slice(0, estimators.length));
  const plain = sample.hasSubstrata ? "substratified" : "unbiased";
  const { interval } = options;
  warnOfLeadingRows(rows, { lead: lead.estimator, plain, design: "pps", interval }, context.warn);
  warnOfPoorRatio(worseByRatio(rows, plain), plain, context.warn);
  return {
    rows,
    details: {
      summary: summarizeEstimate(lead, sample, options),
      recommended: lead.estimator,
      auxiliary: checked?.auxiliary ?? null,
      collapsedStrata: sample.collapsedNames,
      degreesOfFreedom: collapsedDegrees(sample),
    },
    flags: estimatePpsFlags,
  };
}

/** The variables whose ratio has twice the plain variance. Collapsed variances are too unsteady to show less. */
function worseByRatio(rows: EstimateRow[], plain: string): string[] {
  const variances = new Map(
    rows.filter((row) => row.estimator === plain).map((row) => [row.variable, row.variance]),
  );
  return rows
    .filter((row) => row.estimator === "ratio" && !row.flags.includes("x-total-mismatch"))
    .filter(({ variable, variance }) => (variance ?? 0) > 2 * (variances.get(variable) ?? Infinity))
    .map(({ variable }) => variable);
}

function checkAuxiliary(
  sample: PpsSample,
  { x, xTotal = Number.NaN }: EstimateOptions,
  warn: Warn,
): ReturnType<typeof checkXTotal> | undefined {
  if (x === undefined) return undefined;
  const values = sample.table.numbers(x);
  return checkXTotal(
    { name: x, values, total: xTotal },
    weightedTotal(sample, sample.totalsOf(values)),
    warn,
  );
}

function estimateRows(
  sample: PpsSample,
  estimators: PpsEstimator[],
  options: EstimateOptions,
  isMismatch: boolean,
): EstimateRow[] {
  const { table, totalsOf } = sample;
  const { x, xTotal = Number.NaN } = options;
  const auxiliary = x === undefined ? undefined : { x: totalsOf(table.numbers(x)), xTotal };
  const isSizeEstimated = options.statistic === "mean" && options.populationSize === undefined;
  const weights = isSizeEstimated ? totalsOf(new Float64Array(table.rowCount).fill(1)) : undefined;
  const cautions = cautionsOn(sample, isSizeEstimated);
  const { critical, scale } = rowSettings(options, options.populationSize ?? 1);
  return options.y.flatMap((variable) => {
    const values = table.numbers(variable);
    const y = totalsOf(values);
    const settings = { variable, critical, scale, isAmount: isAmount(values) };
    // Residuals from x look tame in just the samples that miss the large values, so y itself is judged too.
    const plain = weightedTotal(sample, y);
    const skewed = isSkewed(weights ? meanOverWeights(sample, plain, weights) : plain)
      ? ["skewed-sample"]
      : [];
    return estimators.map((estimator) => {
      const total = estimateBy(estimator, sample, y, auxiliary);
      const answer = weights ? meanOverWeights(sample, total, weights) : total;
      const own = isMismatch && usesAuxiliary(estimator) ? ["x-total-mismatch"] : [];
      return skewedRow(
        { ...flagged(answer, [...cautions, ...own, ...skewed]), estimator },
        settings,
        options.interval,
      );
    });
  });
}

/** The flags that every row carries. */
function cautionsOn(sample: PpsSample, isSizeEstimated: boolean): string[] {
  const conditions = {
    "rows-left-out": sample.leavesRowsOut,
    "estimated-size": isSizeEstimated,
    "conservative-variance": sample.collapsed.some((group) => group.length > 1),
    "excludes-bias": sample.hasSubstrata,
    "missing-values": sample.hasStandIns,
  };
  return flagsRaised(conditions);
}

function flagged(answer: ShapedEstimate, cautions: string[]): ShapedEstimate {
  const lacksVariance = Number.isFinite(answer.estimate) && Number.isNaN(answer.variance);
  return {
    ...answer,
    flags: [...(answer.flags ?? []), ...(lacksVariance ? ["no-variance"] : []), ...cautions],
  };
}
