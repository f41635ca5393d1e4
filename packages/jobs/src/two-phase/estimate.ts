import type { AreaframeError, EstimateRow, Warn } from "@areaframe/base";
import { isAmount } from "@areaframe/core/statistics";
import {
  degreesOfFreedom,
  leadingAnswer,
  type TwoPhaseAnswer,
  type TwoPhaseEstimator,
  type TwoPhaseSample,
  twoPhaseEstimators,
} from "@areaframe/core/two-phase";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { usageError } from "../framework/usage.ts";
import { chooseEstimators, namesOf } from "../shared/choose-estimators.ts";
import { warnOfIgnoredDesign } from "../shared/ignored-design.ts";
import { rowSettings } from "../shared/row-settings.ts";
import { skewedRow, warnOfLeadingRows, warnOfPoorRatio } from "../shared/skewed-rows.ts";
import { summarizeStrata } from "../shared/strata.ts";
import { varianceGroups } from "../shared/variance-groups.ts";
import { flagsOfEstimate } from "./flags.ts";
import { type EstimateOptions, markColumn } from "./options.ts";
import { readSample, type Tracts } from "./read-sample.ts";
import type { EstimateTwoPhaseDetails } from "./results.ts";
import { summarizeEstimate } from "./summary.ts";

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimateTwoPhaseDetails>> {
  const estimators = estimatorsFor(options);
  const tracts = await readSample(options, context);
  warnOfIgnoredColumns(tracts, options, context.warn);
  const { phase, subsample } = tracts;
  const strata = { ...tracts.strata, sampleSizes: subsample.map(({ length }) => length) };
  const groups = varianceGroups(strata, options.collapseStrata, context.warn);
  const sample = { ...phase, tractCounts: strata.sizes, subsample, groups };

  const answers = estimators.map((estimator) => answerOf(estimator, sample, tracts));
  const expansion =
    answers.find(({ estimator }) => estimator === "expansion") ?? answerOf("expansion", sample, tracts);
  const lead = leadingAnswer(answers);
  const rows = estimateRows(answers, tracts, groups.length < subsample.length, options);
  const about = { lead: lead.estimator, plain: "expansion", design: "two-phase", interval: options.interval };
  warnOfLeadingRows(rows, about, context.warn);
  if (lead.estimator === "ratio") {
    const isWorse = (_: string, i: number): boolean =>
      lead.totals[i].subsamplingVariance > expansion.totals[i].subsamplingVariance;
    warnOfPoorRatio(options.y.filter(isWorse), "expansion", context.warn);
  }

  const details = {
    summary: summarizeEstimate(rows, { lead, expansion }, sample, options),
    recommended: lead.estimator,
    strata: summarizeStrata(strata),
    emptySegments: phase.sampledSegments - phase.listedSegments,
    degreesOfFreedom: degreesOfFreedom(sample),
  };
  return { rows, details, flags: flagsOfEstimate };
}

function warnOfIgnoredColumns({ table }: Tracts, options: EstimateOptions, warn: Warn): void {
  const { segment, stratum, y, x, subsampled = markColumn } = options;
  // Tracts are often numbered within their segments, so their names repeat.
  const tractNames = table.columnNames.filter((column) => /tract/i.test(column));
  const remedies = {
    strata: (column: string) =>
      `If tracts were subsampled by it, give --stratum ${column}. If segments were drawn by it, estimate each of its strata on its own, and add the totals and variances.`,
    weights: (column: string) =>
      `This job needs a simple random sample of segments. Otherwise give the subsampled tracts to estimate stratified, with --weight ${column} and --cluster.`,
    clusters: (column: string) => `If those were the units of the first phase, give --segment ${column}.`,
  };
  const used = [segment, stratum, ...y, x, subsampled, ...tractNames];
  warnOfIgnoredDesign(table, { used, strata: table.labels(stratum).codes, remedies }, warn);
}

/** The estimators to run, in the table's order. */
function estimatorsFor({ estimator: asked, x }: EstimateOptions): TwoPhaseEstimator[] {
  const refusal = (name: TwoPhaseEstimator): AreaframeError | undefined =>
    twoPhaseEstimators[name].needs === "x" && x === undefined
      ? usageError("estimator", `${name} needs a first-phase value. Name one with --x.`)
      : undefined;
  const chosen = chooseEstimators(twoPhaseEstimators, { asked, refusal });
  return namesOf(twoPhaseEstimators).filter((name) => chosen.includes(name));
}

function answerOf(
  estimator: TwoPhaseEstimator,
  sample: TwoPhaseSample,
  { variables, x }: Tracts,
): TwoPhaseAnswer {
  const { total, of } = twoPhaseEstimators[estimator];
  return { estimator, totals: (of === "y" ? variables : [x]).map((values) => total(sample, values, x)) };
}

/** The rows of each y, and then those of x, which owe nothing to the subsample. */
function estimateRows(
  answers: readonly TwoPhaseAnswer[],
  { phase, variables, x, hasDroppedRows, hasLostValues }: Tracts,
  isCollapsed: boolean,
  options: EstimateOptions,
): EstimateRow[] {
  const settings = rowSettings(options, phase.populationSegments);
  const rowsOf = (of: "y" | "x", variable: string, index: number): EstimateRow[] => {
    const own = { ...settings, variable, isAmount: isAmount(of === "y" ? variables[index] : x) };
    const raised = [
      hasDroppedRows && "rows-left-out",
      of === "y" && isCollapsed && "collapsed-strata",
      of === "y" && hasLostValues && "missing-values",
    ].filter((flag) => flag !== false);
    return answers
      .filter(({ estimator }) => twoPhaseEstimators[estimator].of === of)
      .map(({ estimator, totals }) => {
        const flags = [...(totals[index].flags ?? []), ...raised];
        return skewedRow({ ...totals[index], estimator, flags }, own, options.interval);
      });
  };
  const rows = options.y.flatMap((variable, index) => rowsOf("y", variable, index));
  return options.x ? [...rows, ...rowsOf("x", options.x, 0)] : rows;
}
