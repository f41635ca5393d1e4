import {
  countOf,
  type EstimateRow,
  type EvaluateRow,
  formatNumber,
  formatToError,
  listOf,
  printable,
  quote,
} from "@areaframe/base";
import { sum, usableVariance } from "@areaframe/core/statistics";
import { sizeKindMatters } from "@areaframe/core/stratified";
import {
  areComparable,
  improvesOn,
  type MeanTracts,
  subsampleSize,
  type TwoPhaseAnswer,
  type TwoPhaseClaim,
  type TwoPhaseEstimate,
  type TwoPhaseEstimator,
  type TwoPhaseEvaluation,
  type TwoPhaseSample,
  twoPhaseEstimators,
} from "@areaframe/core/two-phase";
import type { Item } from "../shared/label-items.ts";
import { rowSettings } from "../shared/row-settings.ts";
import { describeError, describeEstimate, describeLargestLabel } from "../shared/wording.ts";
import { type EstimateOptions, markColumn } from "./options.ts";
import type { DrawTwoPhaseDetails } from "./results.ts";
import type { ItemAnswer } from "./rows.ts";

/** An item's answers, with the one that leads and the one that needs no auxiliary. */
export interface ItemLead {
  item: Item;
  answers: ItemAnswer[];
  lead: ItemAnswer;
  expansion: ItemAnswer;
}

/** Speaks of the first item, or where all are labels of the largest. */
export function summarizeEstimate(
  leads: ItemLead[],
  sample: TwoPhaseSample,
  options: EstimateOptions,
): string[] {
  const areLabels = leads.every(({ item }) => item.isLabel);
  const [{ answers, lead, expansion }] = areLabels
    ? leads.toSorted((a, b) => b.lead.total.estimate - a.lead.total.estimate)
    : leads;
  const row = lead.rows.at(-1) as EstimateRow;
  const measure = options.statistic === "total" ? "total" : options.segment ? "mean per segment" : "share";
  const summary = [
    areLabels && answers.includes(lead) && row.estimate !== null
      ? describeLargestLabel(row, measure, options.confidence)
      : describeEstimate(row, options, options.segment ? "segment" : "point"),
    ...(options.segment ? describeSample(sample, lead.estimator) : [describePoints(sample, options)]),
  ];
  const answerOf = (key: "lead" | "expansion"): TwoPhaseAnswer => ({
    estimator: { lead, expansion }[key].estimator,
    totals: leads.filter((own) => own.lead.estimator === lead.estimator).map((own) => own[key].total),
  });
  if (improvesOn(answerOf("expansion"), answerOf("lead")) && answers.includes(expansion)) {
    const { scale } = rowSettings(options, sample.populationSegments);
    summary.push(whyItLeads(row.estimator, lead.total, expansion.total, scale));
  }
  return summary;
}

function describePoints(sample: TwoPhaseSample, { sizes }: EstimateOptions): string {
  const { sampledSegments, populationSegments } = sample;
  const doubt =
    !sizes && sizeKindMatters([populationSegments], [sampledSegments])
      ? ` The population was taken as ${countOf(populationSegments, "unit")}: if that is an area, give --sizes area.`
      : "";
  return `It rests on ${countOf(subsampleSize(sample), "point")} subsampled from ${formatNumber(sampledSegments)}.${doubt}`;
}

function describeSample(sample: TwoPhaseSample, estimator: TwoPhaseEstimator): string[] {
  const emptySegments = sample.sampledSegments - sample.listedSegments;
  const found = `the ${countOf(sample.segments.length, "tract")} of ${countOf(sample.sampledSegments, "segment")}`;
  const subsample =
    twoPhaseEstimators[estimator].of === "x"
      ? ""
      : `${countOf(subsampleSize(sample), "tract")} subsampled from `;
  const sentences = [`It rests on ${subsample}${found}.`];
  if (emptySegments)
    sentences.push(`${countOf(emptySegments, "segment")} with no tract in the table counted as zero.`);
  return sentences;
}

/** The estimated errors can rank the two otherwise, as each holds its own noisy estimate of the first phase's. */
function whyItLeads(
  name: string,
  lead: TwoPhaseEstimate,
  expansion: TwoPhaseEstimate,
  scale: number,
): string {
  const [kept, lost] = [lead, expansion].map(
    ({ subsamplingVariance }) => scale * Math.sqrt(subsamplingVariance),
  );
  const reason = `both have the error of the first phase, and subsampling adds a standard error of ${formatToError(kept, kept)} to ${name} but ${formatToError(lost, lost)} to expansion`;
  return usableVariance(lead) > usableVariance(expansion)
    ? `The ${name} leads, though by chance its estimated error is the larger: ${reason}.`
    : `The ${name} leads: ${reason}.`;
}

/** Whether two-phase sampling beats two-stage sampling for the first variable, and why. */
export function summarizeEvaluation(
  evaluation: TwoPhaseEvaluation,
  best: EvaluateRow,
  replicates: number,
): string[] {
  const { rows, claims, meanTracts } = evaluation;
  const [claim] = claims;
  const errorOf = (estimator: string): string =>
    describeError(rows.find((row) => row.estimator === estimator) as EvaluateRow);
  const tractsOf = (design: keyof MeanTracts): string => `${formatNumber(meanTracts[design], 2)} tracts`;
  const figures =
    `for ${printable(claim.variable)} two-phase sampling has ${errorOf("expansion")} on ${tractsOf("twoPhase")}, ` +
    `and two-stage sampling ${errorOf("two-stage")} on ${tractsOf("twoStage")}`;
  const verdict =
    claim.holds === null
      ? "is undecided on this population"
      : `${claim.holds ? "holds" : "does not hold"} on this population`;
  const sentences = [
    `Cochran and Huddleston's claim ${verdict}: ${figures}.`,
    reasonFor(claim, meanTracts, replicates),
    `Visiting all ${tractsOf("firstPhase")} of the sampled segments gives ${errorOf("first-phase")}` +
      (best.estimator === "ratio"
        ? `; of the subsamples, the two-phase ratio does best, with ${errorOf("ratio")}.`
        : "."),
  ];
  const others = claims.filter(({ holds }) => holds !== claim.holds).map(({ variable }) => variable);
  if (others.length) sentences.push(`The verdict is not the same for ${listOf(others)}.`);
  return sentences;
}

function reasonFor(claim: TwoPhaseClaim, meanTracts: MeanTracts, replicates: number): string {
  const added =
    `subsampling by strata adds ${formatNumber(claim.twoPhaseAddedVariance, 3)} to the variance, ` +
    `and subsampling by segments ${formatNumber(claim.twoStageAddedVariance, 3)}`;
  if (claim.holds === true) return `The strata set tracts apart better than the segments do: ${added}.`;
  if (claim.holds === false)
    return `At this allocation the segments set tracts apart better than the strata do: ${added}.`;
  if (!areComparable(meanTracts)) {
    return "Two-stage sampling needs a tract in every segment, so a fair test needs a larger subsample.";
  }
  if (!claim.monteCarloError) return `The designs are equal: ${added}.`;
  return `The designs are too close for ${countOf(replicates, "replicate")} to tell apart: ${added}.`;
}

/** `segments` counts those to visit, if the frame names them. */
export function summarizeDraw(
  { strata, subsampledColumn: mark }: DrawTwoPhaseDetails,
  segments: number | undefined,
  seed: number,
): string[] {
  const [drawn, tracts] = [sum(strata.map(({ n }) => n)), sum(strata.map(({ size }) => size))];
  const where = segments === undefined ? "" : ` and ${countOf(segments, "segment")}`;
  return [
    `Visit ${countOf(drawn, "tract")} of ${countOf(tracts, "tract")}, in ` +
      `${countOf(strata.length, "stratum", "strata")}${where}: those with 1 in the column ${quote(mark)}.`,
    "Keep every row, add a column of observations that is empty for the other tracts, and run estimate two-phase" +
      `${mark === markColumn ? "" : ` with --subsampled ${mark}`}.`,
    `The same options with --seed ${seed} draw them again.`,
  ];
}
