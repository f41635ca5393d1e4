import { countOf, type EstimateRow, formatToError } from "@areaframe/base";
import { type Estimate, estimateFlags, estimateRow, usableVariance } from "@areaframe/core/statistics";
import {
  degreesOfFreedom,
  expansionTotal,
  firstPhaseTotal,
  ratioTotal,
  subsampleSize,
  type TwoPhaseEstimate,
  type TwoPhaseSample,
} from "@areaframe/core/two-phase";
import type { JobContext } from "../../framework/context.ts";
import type { Options, Outcome } from "../../framework/job.ts";
import { usageError } from "../../framework/usage.ts";
import { rowSettings } from "../../shared/row-settings.ts";
import { strataOf, summarizeStrata } from "../../shared/strata.ts";
import { varianceGroups } from "../../shared/variance-groups.ts";
import { describeEstimate } from "../../shared/wording.ts";
import { readObservations, subsampleOf } from "./observations.ts";
import { type estimateOptions, markColumn } from "./options.ts";
import type { EstimateTwoPhaseDetails } from "./results.ts";
import { readSegments } from "./segments.ts";

const flags = {
  ...estimateFlags,
  "collapsed-strata":
    "Strata with one sampled unit were joined to others, so the error tends to be overstated.",
  "no-coefficient": "The subsampled auxiliary adds up to zero, so there is no ratio.",
  "rows-left-out": "Tracts that lack a segment, stratum or x were dropped, and the total leaves them out.",
  "missing-values":
    "Some subsampled tracts had no value, and are assumed to be like the rest of their strata.",
};

export async function run(
  options: Options<typeof estimateOptions>,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimateTwoPhaseDetails>> {
  const wanted = chooseEstimators(options);
  const listed = await context.table("sample");
  const needed = [options.segment, options.stratum, ...(options.x ? [options.x] : [])];
  const table = options.dropMissing ? listed.withoutMissing(needed, context.warn) : listed;
  const omissions = table === listed ? [] : ["rows-left-out"];
  const strata = strataOf(table, options.stratum);
  const phase = readSegments(table, options, "sampledSegments");
  const subsampled = options.subsampled ?? (table.has(markColumn) ? markColumn : undefined);
  const { variables, isObserved, lost } = readObservations(table, { ...options, subsampled }, context.warn);
  if (isObserved.reduce((count, mark) => count + mark, lost) === table.rowCount) {
    context.warn(
      "all-subsampled",
      `Every tract of ${table.name} is subsampled. If it lists only the tracts visited, the totals are too low: list every tract of the first phase, with --y empty for those not visited.`,
    );
  }
  const subsample = subsampleOf(strata, isObserved);
  const sampleSizes = subsample.map(({ length }) => length);
  const groups = varianceGroups({ ...strata, sampleSizes }, options.collapseStrata, context.warn);
  const sample = { ...phase, tractCounts: strata.sizes, subsample, groups };
  const x = options.x === undefined ? undefined : table.numbers(options.x);

  const { critical, scale } = rowSettings(options, phase.populationSegments);
  const rowsOf = (variable: string, answers: Estimate[], added: string[]): EstimateRow[] =>
    answers
      .filter(({ estimator }) => wanted.includes(estimator))
      .map((answer) => ({ ...answer, flags: [...(answer.flags ?? []), ...added] }))
      .map((answer) => estimateRow(answer, { variable, critical, scale }));
  const cautions = [
    ...omissions,
    ...(groups.length < subsample.length ? ["collapsed-strata"] : []),
    ...(lost ? ["missing-values"] : []),
  ];
  const answers = variables.map((y) => [expansionTotal(sample, y), ...(x ? [ratioTotal(sample, y, x)] : [])]);
  const rows = answers.flatMap((own, variable) => rowsOf(options.y[variable], own, cautions));
  if (x && options.x) rows.push(...rowsOf(options.x, [firstPhaseTotal(phase, x)], omissions));

  // The two share the first phase's variance, so the better one is that which subsampling harms less.
  const ratioHelps = answers.every(
    ([plain, ratio]) => ratio?.subsamplingVariance < plain.subsamplingVariance,
  );
  const preferred = [ratioHelps ? "ratio" : "expansion", "expansion", "ratio", "first-phase"];
  const recommended = preferred.find((name) => wanted.includes(name));
  const lead = rows.find(({ estimator }) => estimator === recommended) as EstimateRow;
  const emptySegments = phase.sampledSegments - phase.listedSegments;
  return {
    rows,
    details: {
      summary: [
        describeEstimate(lead, options, "segment"),
        ...describeSample(sample, lead.estimator, emptySegments),
        ...(ratioHelps && recommended === "ratio" && wanted.includes("expansion")
          ? [whyRatio(answers[0], scale)]
          : []),
      ],
      recommended,
      strata: summarizeStrata({ ...strata, sampleSizes }),
      emptySegments,
      degreesOfFreedom: degreesOfFreedom(sample),
    },
    flags,
  };
}

/** The estimators asked for, or all that the input allows. */
function chooseEstimators({ estimator: asked, x }: Options<typeof estimateOptions>): string[] {
  const allowed = x === undefined ? ["expansion"] : ["expansion", "ratio", "first-phase"];
  const refused = asked?.find((name) => !allowed.includes(name));
  if (refused) throw usageError("estimator", `${refused} needs a first-phase value. Name one with --x.`);
  return asked ?? allowed;
}

function describeSample(sample: TwoPhaseSample, estimator: string, emptySegments: number): string[] {
  const found = `the ${countOf(sample.segments.length, "tract")} of ${countOf(sample.sampledSegments, "segment")}`;
  const subsample =
    estimator === "first-phase" ? "" : `${countOf(subsampleSize(sample), "tract")} subsampled from `;
  const sentences = [`It rests on ${subsample}${found}.`];
  if (emptySegments)
    sentences.push(`${countOf(emptySegments, "segment")} with no tract in the table counted as zero.`);
  return sentences;
}

/** The estimated errors can rank the two otherwise, as each holds its own noisy estimate of the first phase's. */
function whyRatio([expansion, ratio]: TwoPhaseEstimate[], scale: number): string {
  const [kept, lost] = [ratio, expansion].map(
    ({ subsamplingVariance }) => scale * Math.sqrt(subsamplingVariance),
  );
  const reason = `both have the error of the first phase, and subsampling adds a standard error of ${formatToError(kept, kept)} to ratio but ${formatToError(lost, lost)} to expansion`;
  return usableVariance(ratio) > usableVariance(expansion)
    ? `The ratio leads, though by chance its estimated error is the larger: ${reason}.`
    : `The ratio leads: ${reason}.`;
}
