import { countOf, type EstimateRow, printable } from "@areaframe/base";
import {
  collapsedDegrees,
  meanOverWeights,
  ratioEstimate,
  regressionEstimate,
  weightedTotal,
} from "@areaframe/core/pps";
import { criticalValues, type Estimate, estimateFlags, estimateRow } from "@areaframe/core/statistics";
import type { JobContext } from "../context.ts";
import type { Options, Outcome } from "../job.ts";
import { misuse } from "../stratified/sampling.ts";
import { describeEstimate } from "../two-phase/describe-estimate.ts";
import { type estimateOptions, substratumColumn } from "./options.ts";
import type { EstimatePpsDetails } from "./results.ts";
import { readSample } from "./sample.ts";

type Given = Options<typeof estimateOptions>;

const flags = {
  ...estimateFlags,
  conservative:
    "The variance comes from collapsed strata. It includes their real differences, so it tends to be too high.",
  "estimated-size": "The mean is over the sum of the weights, as no --population-size was given.",
  "excludes-bias": "Area sub-stratification is biased, and this error leaves the bias out.",
  "missing-values":
    "Rows with missing values were dropped, and are assumed to be like the rest of their PSU.",
  "rows-left-out": "Rows that lack a stratum, PSU or weight were dropped, and the total leaves them out.",
  "no-coefficient": "The sampled auxiliary adds up to zero or does not vary, so there is no ratio or slope.",
  "no-variance": "There are too few strata to compare, so there is no error.",
};

export async function run(
  options: Given,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimatePpsDetails>> {
  const { x: xColumn, xTotal = Number.NaN } = options;
  if (xColumn && options.xTotal === undefined)
    throw misuse("x", "needs --x-total, its total in the population.");
  if (!xColumn && options.xTotal !== undefined)
    throw misuse("xTotal", "needs --x, the column that it is the total of.");
  if (options.populationSize && options.statistic !== "mean")
    throw misuse("populationSize", "is for --statistic mean only.");
  const listed = await context.table("sample");
  const design = [options.stratum, options.psu, options.weight];
  const all = options.dropMissing ? listed.withoutMissing(design, context.warn) : listed;
  const isSubstratified = options.substratum !== undefined || all.has(substratumColumn);
  if (options.substratum !== undefined) all.optionalLabels(options.substratum);
  const plain = isSubstratified ? "substratified" : "unbiased";
  const wanted = chooseEstimators(options, plain);
  const sample = readSample(all, options, context.warn);
  const x = xColumn === undefined ? undefined : sample.totalsOf(sample.table.numbers(xColumn));

  const isSizeEstimated = options.statistic === "mean" && options.populationSize === undefined;
  const cautions = [
    ...(all === listed ? [] : ["rows-left-out"]),
    ...(isSizeEstimated ? ["estimated-size"] : []),
    ...(sample.collapsed.some((group) => group.length > 1) ? ["conservative"] : []),
    ...(isSubstratified ? ["excludes-bias"] : []),
    ...(sample.table === all ? [] : ["missing-values"]),
  ];
  const scale = 1 / (options.populationSize ?? 1);
  const weights = isSizeEstimated
    ? sample.totalsOf(new Float64Array(sample.table.rowCount).fill(1))
    : undefined;
  const critical = criticalValues(options.confidence);
  const rows = options.y.flatMap((variable) => {
    const y = sample.totalsOf(sample.table.numbers(variable));
    const answers = [weightedTotal(sample, y, plain)];
    if (x) answers.push(ratioEstimate(sample, y, x, xTotal), regressionEstimate(sample, y, x, xTotal));
    return answers
      .filter(({ estimator }) => wanted.includes(estimator))
      .map((answer) => (weights ? meanOverWeights(sample, answer, weights) : answer))
      .map((answer) => estimateRow(flagged(answer, cautions), { variable, critical, scale }));
  });

  const lead = leadOf(rows.slice(0, wanted.length));
  const strata = countOf(sample.stratumCount, "stratum", "strata");
  const how =
    options.collapse === undefined
      ? "in pairs, by the order of their names"
      : `by ${printable(options.collapse)}`;
  return {
    rows,
    details: {
      summary: [
        describeEstimate(lead, options, "unit"),
        `It rests on ${countOf(sample.n, "row")} from one PSU in each of ${strata}.`,
        ...(cautions.includes("conservative")
          ? [`Strata were collapsed ${how}, so the error is likely overstated.`]
          : []),
      ],
      recommended: lead.estimator,
      collapsedStrata: sample.collapsedNames,
      degreesOfFreedom: collapsedDegrees(sample),
    },
    flags,
  };
}

function chooseEstimators({ estimator: asked, x }: Given, plain: string): string[] {
  const allowed = x === undefined ? [plain] : [plain, "ratio", "regression"];
  const refused = asked?.find((name) => !allowed.includes(name));
  if (refused === "unbiased")
    throw misuse(
      "estimator",
      "unbiased does not apply to a sample drawn with sub-strata. Ask for substratified.",
    );
  if (refused === "substratified")
    throw misuse(
      "estimator",
      "substratified needs a sample drawn with sub-strata. Name their column with --substratum.",
    );
  if (refused) throw misuse("estimator", `${refused} needs an auxiliary. Give --x and --x-total.`);
  return allowed.filter((name) => asked?.some((own) => own === name) ?? true);
}

function flagged(answer: Estimate, cautions: string[]): Estimate {
  const lacksVariance = Number.isFinite(answer.estimate) && Number.isNaN(answer.variance);
  return {
    ...answer,
    flags: [...(answer.flags ?? []), ...(lacksVariance ? ["no-variance"] : []), ...cautions],
  };
}

/**
 * The first row, unless the ratio has under half its variance. Collapsed variances have few degrees of freedom,
 * so to pick the smallest of them would flatter the error.
 */
function leadOf(rows: EstimateRow[]): EstimateRow {
  const ratio = rows.find(({ estimator }) => estimator === "ratio");
  return ratio && (ratio.variance ?? Infinity) < (rows[0].variance ?? 0) / 2 ? ratio : rows[0];
}
