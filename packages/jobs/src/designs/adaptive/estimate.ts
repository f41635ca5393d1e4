import { countOf, type EstimateRow, formatNumber, printable } from "@areaframe/base";
import {
  type AdaptiveEstimator,
  type AdaptiveSample,
  adaptiveFlags,
  bulkOf,
  estimateAdaptive,
  estimationSteps,
  formOf,
  totalsIn,
  variableOn,
} from "@areaframe/core/adaptive";
import { estimateFlags, estimateRow, sum } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import type { Options, Outcome } from "../../framework/job.ts";
import { usageError } from "../../framework/usage.ts";
import { rowSettings } from "../../shared/row-settings.ts";
import { describeEstimate } from "../../shared/wording.ts";
import { type AuxiliaryDetails, checkXTotal, xTotalFlags } from "../../shared/x-total.ts";
import { byPreference, chooseEstimators } from "./choose-estimators.ts";
import { parseCondition } from "./condition.ts";
import { type AdaptiveSampleDetails, sampleDetails } from "./details.ts";
import type { estimateOptions } from "./options.ts";
import { readSample } from "./read-sample.ts";

type Given = Options<typeof estimateOptions>;

export interface EstimateAdaptiveDetails extends AdaptiveSampleDetails {
  auxiliary: AuxiliaryDetails | null;
  /** Each variable's sum over the units visited. */
  observedTotals: { variable: string; total: number }[];
  /** The ratio averages that could not be found exactly, with the standard error that simulation adds. */
  simulatedAverages: {
    variable: string;
    estimator: string;
    monteCarloError: number;
    replicates: number;
    seed: number;
  }[];
}

const flags = {
  ...estimateFlags,
  ...adaptiveFlags,
  ...xTotalFlags,
  "few-networks": "Few networks were found, so the interval holds the truth less often than it says.",
  "below-observed":
    "The interval starts below what was actually counted, and the truth cannot be less than that.",
};

/** In simulations of rare, clustered populations, 95% intervals neared that level only at about 20 networks. */
function hasFewNetworks({ networkCount, initialSize, populationSize }: AdaptiveSample): boolean {
  return networkCount < 20 && initialSize < populationSize;
}

export async function run(
  options: Given,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimateAdaptiveDetails>> {
  const estimators = chooseEstimators(options);
  const { x, xTotal } = options;

  const condition = parseCondition(options.condition, options.y);
  const { table, survey, grid } = await readSample(options, condition, context);
  const { sample, networks } = survey;
  const totalsOf = (values: Float64Array): number[] => totalsIn(sample, variableOn(networks, values));
  const auxiliary =
    x === undefined ? undefined : { totals: totalsOf(table.numbers(x)), populationTotal: xTotal as number };
  const known = x === undefined ? undefined : { name: x, values: table.numbers(x), total: xTotal as number };
  if (known) refuseImpossibleTotal(known.values, known.total);
  // `hh` needs no averaging, and its variance estimate is never negative.
  const checked =
    known && checkXTotal(known, estimateAdaptive(sample, totalsOf(known.values), ["hh"])[0], context.warn);

  const spend = (steps: number): void =>
    context.spend(steps, "Leave out the -rb and -plus ratios with --estimator.");
  spend(options.y.length * estimationSteps(bulkOf(sample), estimators));
  const { critical, scale } = rowSettings(options, sample.populationSize);
  const observedTotals: EstimateAdaptiveDetails["observedTotals"] = [];
  const simulatedAverages: EstimateAdaptiveDetails["simulatedAverages"] = [];
  const rows = [...new Set(options.y)].flatMap((variable) => {
    const values = table.numbers(variable);
    const total = sum(values);
    observedTotals.push({ variable, total });
    const floor = values.every((value) => value >= 0) ? total * scale * (1 - 1e-12) : -Infinity;
    return estimateAdaptive(sample, totalsOf(values), estimators, { auxiliary, spend }).map((answer) => {
      const row = estimateRow(answer, { variable, critical, scale });
      if (row.lower !== null && sample.networkCount > 0 && hasFewNetworks(sample))
        row.flags.push("few-networks");
      if (row.lower !== null && row.lower < floor) row.flags.push("below-observed");
      if (checked?.isMismatch && formOf(answer.estimator).ratio) row.flags.push("x-total-mismatch");
      if (answer.simulation) {
        const { replicates, seed } = answer.simulation;
        const monteCarloError = answer.simulation.monteCarloError * Math.abs(xTotal as number) * scale;
        simulatedAverages.push({ variable, estimator: answer.estimator, monteCarloError, replicates, seed });
      }
      return row;
    });
  });

  const lead = leadingRow(rows, estimators);
  const units = Array.from(survey.values, (_, unit) => unit);
  const described = sampleDetails(survey, { grid, condition: condition.text, units });
  const summary = summarize(lead, options, sample, described, observedTotals[0].total);
  return {
    rows,
    details: {
      summary,
      recommended: lead.estimator,
      ...described,
      auxiliary: checked?.auxiliary ?? null,
      observedTotals,
      simulatedAverages,
    },
    flags,
  };
}

function refuseImpossibleTotal(values: Float64Array, xTotal: number): void {
  const sampled = sum(values);
  if (xTotal !== 0 && (values.some((value) => value < 0) || xTotal >= sampled * (1 - 1e-9))) return;
  const fault =
    xTotal === 0 ? "a ratio to it says nothing" : `the sampled units alone hold ${formatNumber(sampled, 6)}`;
  throw usageError(
    "xTotal",
    `cannot be ${xTotal}: ${fault}. Give the total of --x over the region, not its mean.`,
  );
}

/** The first variable's row for the most preferred estimator that this sample does not undermine. */
function leadingRow(rows: EstimateRow[], estimators: AdaptiveEstimator[]): EstimateRow {
  const ranked = byPreference(estimators).map((name) => rows[estimators.indexOf(name)]);
  const isSound = (row: EstimateRow): boolean =>
    row.estimate !== null &&
    !row.flags.includes("denominator-changes-sign") &&
    !row.flags.includes("x-total-mismatch");
  // If the fullest average of the ratio fails, x is too patchy for any ratio to be trusted.
  const plain = ranked.find((row) => !row.estimator.startsWith("ratio"));
  return isSound(ranked[0]) ? ranked[0] : (plain ?? ranked.find(isSound) ?? ranked[0]);
}

function summarize(
  lead: EstimateRow,
  options: Given,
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
      "Intervals from few networks are too narrow: evaluate adaptive measures how often they hold the truth on a " +
        "population like yours.",
    );
  }
  return sentences;
}
