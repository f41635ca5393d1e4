import {
  countOf,
  type EstimateRow,
  formatFixed,
  formatNumber,
  formatPercent,
  listOf,
  printable,
  quote,
} from "@areaframe/base";
import { type AdaptiveComparison, type AdaptiveSample, hasFewNetworks } from "@areaframe/core/adaptive";
import { describeError, describeEstimate, percentText } from "../shared/wording.ts";
import type { Condition } from "./condition.ts";
import { listUnits } from "./layout.ts";
import type { EstimateOptions } from "./options.ts";
import type { FieldSheet } from "./read-sample.ts";
import type { AdaptiveSampleDetails, DesignFacts } from "./results.ts";
import { spellingIn } from "./sheet.ts";

export function summarizeEstimate(
  lead: EstimateRow,
  options: EstimateOptions,
  sample: AdaptiveSample,
  { finalSize, condition }: AdaptiveSampleDetails,
  observed: number,
): string[] {
  const name = printable(lead.variable);
  const sentences = [
    describeEstimate(lead, options, "unit"),
    `${countOf(sample.initialSize, "initial unit")} of ${formatNumber(sample.populationSize)} found ` +
      `${countOf(sample.networkCount, "network")} with ${condition}; the final sample of ${countOf(finalSize, "unit")} ` +
      `holds a total ${name} of ${formatNumber(observed)}.`,
  ];
  if (hasFewNetworks(sample)) {
    sentences.push(
      "Intervals from few networks can be too narrow: evaluate adaptive measures how often they hold the truth on a " +
        "population like yours.",
    );
  }
  return sentences;
}

export function summarizeEvaluation(
  { best, coversTooSeldom, judged, assisted, pays }: AdaptiveComparison,
  facts: DesignFacts,
  confidence: number,
): string[] {
  const { variable, estimator, mse, truth } = judged.row;
  const errorOf = (mse: number | null): string => describeError({ mse, truth });
  const verdict = pays === null ? "neither clearly pays nor loses" : pays ? "pays" : "does not pay";
  const efficiency = judged.efficiency === null ? "" : ` (efficiency ${formatFixed(judged.efficiency, 2)})`;
  const summary = [
    `For ${printable(variable)} the adaptive design ${verdict}: ${estimator} has ` +
      `${errorOf(mse)}, against ${errorOf(judged.rivalVariance)} for ${judged.isRatio ? "the ratio estimator on " : ""}` +
      `a simple random sample of the same expected size${efficiency}.`,
    `${countOf(facts.initialSize, "initial unit")} grow to ${formatNumber(facts.expectedFinalSize, 3)} on average ` +
      `(standard deviation ${formatNumber(facts.finalSizeDeviation, 2)}) and find ${formatNumber(facts.expectedNetworks, 2)} ` +
      `of ${countOf(facts.networkCount, "network")}; ${formatPercent(facts.noNetworkChance)} of samples find none.`,
  ];
  if (best.coverage !== null) {
    summary.push(
      `The ${percentText(confidence)} intervals of ${best.estimator} hold the truth in ` +
        `${coversTooSeldom ? "only " : ""}${formatPercent(best.coverage, 0)} of samples.`,
    );
  }
  if (assisted) {
    summary.push(
      `With the auxiliary, ${assisted.row.estimator} has ${errorOf(assisted.row.mse)}, against ` +
        `${errorOf(assisted.rivalVariance)} for the ratio estimator on the simple random sample.`,
    );
  }
  return summary;
}

function drew({ initialSize, populationSize }: AdaptiveSampleDetails, seed: number): string {
  return `Drew ${countOf(initialSize, "initial unit")} of ${formatNumber(populationSize as number)} with seed ${seed}`;
}

export function summarizeFieldSheet(details: AdaptiveSampleDetails, seed: number, y: string[]): string[] {
  return [
    `${drew(details, seed)}.`,
    `Visit them and fill in ${y.length ? listOf(y) : "a new column of observations"}, with 0 where there is nothing.`,
    "Then give the sheet to draw adaptive as --sample, with --y and --condition, for the neighbours to visit next.",
  ];
}

/** `file` names the frame on whose values the sample grew. */
export function summarizeGrowth(
  { networkCount, edgeCount }: AdaptiveSample,
  details: AdaptiveSampleDetails,
  seed: number,
  file: string,
): string[] {
  return [
    `${drew(details, seed)}, which grew to a final sample of ${countOf(details.finalSize, "unit")}.`,
    `It holds ${countOf(networkCount, "network")} with ${details.condition} and ${countOf(edgeCount, "edge unit")}.`,
    `Its values are those of ${file}, not of a visit: for an empty field sheet, leave out --condition.`,
  ];
}

export function summarizeVisits(
  { units: { table, layout }, survey }: FieldSheet,
  toVisit: number[],
  condition: Condition,
): string[] {
  const found = `${countOf(survey.sample.networkCount, "network")} with ${condition.text}`;
  const visited = countOf(survey.values.filter((value) => !Number.isNaN(value)).length, "unit");
  return toVisit.length
    ? [
        `${countOf(toVisit.length, "unit")} still to visit: ${listUnits(layout, toVisit, 8)}.`,
        `Fill in ${quote(spellingIn(table, condition.column))} wherever it is empty, with 0 where there is nothing, and run this again.`,
        `So far ${visited} visited and ${found} found.`,
      ]
    : [
        `The sample is complete: ${visited} visited and ${found} found.`,
        "Give it to estimate adaptive as it is.",
      ];
}
