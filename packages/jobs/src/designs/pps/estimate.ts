import { countOf, type EstimateRow, printable } from "@areaframe/base";
import {
  collapsedDegrees,
  meanOverWeights,
  ratioEstimate,
  regressionEstimate,
  weightedTotal,
} from "@areaframe/core/pps";
import { type Estimate, estimateFlags, estimateRow } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import type { Options, Outcome } from "../../framework/job.ts";
import { usageError } from "../../framework/usage.ts";
import { rowSettings } from "../../shared/row-settings.ts";
import { describeEstimate } from "../../shared/wording.ts";
import { checkXTotal, xTotalFlags } from "../../shared/x-total.ts";
import { type estimateOptions, substratumColumn } from "./options.ts";
import type { EstimatePpsDetails } from "./results.ts";
import { readSample } from "./sample.ts";

type Given = Options<typeof estimateOptions>;

const flags = {
  ...estimateFlags,
  ...xTotalFlags,
  "conservative-variance":
    "The variance comes from collapsed strata. It includes their real differences, so it tends to be too high.",
  "estimated-size": "The mean is over the sum of the weights, as no --population-size was given.",
  "excludes-bias": "Area sub-stratification is biased, and this error leaves the bias out.",
  "missing-values":
    "Rows with missing values were dropped, and are assumed to be like those of the same PSU, sub-stratum and weight.",
  "rows-left-out": "Rows that lack a stratum, PSU or weight were dropped, and the total leaves them out.",
  "no-coefficient": "The sampled auxiliary adds up to zero or does not vary, so there is no ratio or slope.",
  "no-variance": "There are too few strata to compare, so there is no error.",
};

export async function run(
  options: Given,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimatePpsDetails>> {
  const { x: xColumn, xTotal = Number.NaN } = options;

  if (options.populationSize && options.statistic !== "mean")
    throw usageError("populationSize", "is for --statistic mean only.");
  const listed = await context.table("sample");
  const design = [options.stratum, options.psu, options.weight];
  const all = options.dropMissing ? listed.withoutMissing(design, context.warn) : listed;
  const substratum = options.substratum ?? (all.has(substratumColumn) ? substratumColumn : undefined);
  const isSubstratified = substratum !== undefined;

  const plain = isSubstratified ? "substratified" : "unbiased";
  const wanted = chooseEstimators(options, plain);
  const sample = readSample(all, { ...options, substratum }, context.warn);
  const x = xColumn === undefined ? undefined : sample.totalsOf(sample.table.numbers(xColumn));

  if (options.populationSize !== undefined && options.populationSize < listed.rowCount) {
    throw usageError(
      "populationSize",
      `is ${options.populationSize}, but ${listed.name} alone has ${countOf(listed.rowCount, "row")}. Give the units of the whole population.`,
    );
  }
  const { auxiliary = null, isMismatch = false } =
    xColumn && x
      ? checkXTotal(
          { name: xColumn, values: sample.table.numbers(xColumn), total: xTotal },
          weightedTotal(sample, x, plain),
          context.warn,
        )
      : {};

  const isSizeEstimated = options.statistic === "mean" && options.populationSize === undefined;
  const cautions = [
    ...(all === listed ? [] : ["rows-left-out"]),
    ...(isSizeEstimated ? ["estimated-size"] : []),
    ...(sample.collapsed.some((group) => group.length > 1) ? ["conservative-variance"] : []),
    ...(isSubstratified ? ["excludes-bias"] : []),
    ...(sample.table === all ? [] : ["missing-values"]),
  ];

  const cautionsFor = (estimator: string): string[] =>
    isMismatch && estimator !== plain ? [...cautions, "x-total-mismatch"] : cautions;
  const weights = isSizeEstimated
    ? sample.totalsOf(new Float64Array(sample.table.rowCount).fill(1))
    : undefined;
  const { critical, scale } = rowSettings(options, options.populationSize ?? 1);
  const rows = options.y.flatMap((variable) => {
    const y = sample.totalsOf(sample.table.numbers(variable));
    const answers = [weightedTotal(sample, y, plain)];
    if (x) answers.push(ratioEstimate(sample, y, x, xTotal), regressionEstimate(sample, y, x, xTotal));
    return answers
      .filter(({ estimator }) => wanted.includes(estimator))
      .map((answer) => (weights ? meanOverWeights(sample, answer, weights) : answer))
      .map((answer) =>
        estimateRow(flagged(answer, cautionsFor(answer.estimator)), { variable, critical, scale }),
      );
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
        `It rests on ${countOf(sample.n, "row")} from one PSU in ${sample.stratumCount > 1 ? "each of " : ""}${strata}.`,
        ...(cautions.includes("conservative-variance")
          ? [`Strata were collapsed ${how}, so the error is likely overstated.`]
          : []),
      ],
      recommended: lead.estimator,
      auxiliary,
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
    throw usageError(
      "estimator",
      "unbiased does not apply to a sample drawn with sub-strata. Ask for substratified.",
    );
  if (refused === "substratified")
    throw usageError(
      "estimator",
      "substratified needs a sample drawn with sub-strata. Name their column with --substratum.",
    );
  if (refused) throw usageError("estimator", `${refused} needs an auxiliary. Give --x and --x-total.`);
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
 * The first row, unless the ratio has a credible total of x and under half its variance. Collapsed variances have few
 * degrees of freedom, so to pick the smallest of them would flatter the error.
 */
function leadOf(rows: EstimateRow[]): EstimateRow {
  const ratio = rows.find(
    ({ estimator, flags }) => estimator === "ratio" && !flags.includes("x-total-mismatch"),
  );
  return ratio && (ratio.variance ?? Infinity) < (rows[0].variance ?? 0) / 2 ? ratio : rows[0];
}
