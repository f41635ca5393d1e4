import { type EstimateRow, formatNumber, type Warn } from "@areaframe/base";
import {
  type AdaptiveEstimate,
  type AdaptiveEstimator,
  type AdaptiveSettings,
  bulkOf,
  estimateAdaptive,
  estimationSteps,
  hasFewNetworks,
  isRatio,
  leadingRow,
  totalsIn,
  variableOn,
} from "@areaframe/core/adaptive";
import { isSkewed } from "@areaframe/core/skew";
import { isAmount, sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { usageError } from "../framework/usage.ts";
import { warnOfIgnoredDesign } from "../shared/ignored-design.ts";
import { rowSettings } from "../shared/row-settings.ts";
import { skewedRow, warnOfLeadingRows } from "../shared/skewed-rows.ts";
import { checkXTotal } from "../shared/x-total.ts";
import { estimatorsFor } from "./allowed-estimators.ts";
import { parseCondition } from "./condition.ts";
import { sampleDetails } from "./describe-sample.ts";
import { estimateAdaptiveFlags } from "./flags.ts";
import type { Survey } from "./grow.ts";
import type { EstimateOptions } from "./options.ts";
import { type CheckedSample, readSample } from "./read-sample.ts";
import type { EstimateAdaptiveDetails } from "./results.ts";
import { summarizeEstimate } from "./summary.ts";

type Auxiliary = ReturnType<typeof checkXTotal> & { known: AdaptiveSettings["auxiliary"] };

/** One variable's estimates, and its sum over the units visited. */
interface Estimated {
  variable: string;
  total: number;
  isAmount: boolean;
  answers: AdaptiveEstimate[];
}

export async function run(
  options: EstimateOptions,
  context: JobContext,
): Promise<Outcome<EstimateRow, EstimateAdaptiveDetails>> {
  const estimators = estimatorsFor(options);
  const condition = parseCondition(options.condition, options.y);
  const read = await readSample(options, condition, context);
  const { survey, grid } = read;
  warnOfIgnoredColumns(read, options, context.warn);
  const x = checkAuxiliary(read, options, context.warn);
  const spend = (steps: number): void =>
    context.spend(steps, "Leave out the -rb and -plus ratios with --estimator.");
  spend(options.y.length * estimationSteps(bulkOf(survey.sample), estimators));
  const estimated = estimateEach(read, options.y, estimators, { auxiliary: x?.known, spend });
  const { rows, simulatedAverages } = tabulate(estimated, survey, options, x?.isMismatch ?? false);
  const lead = leadingRow(rows.slice(0, estimators.length));
  const { interval } = options;
  warnOfLeadingRows(
    rows,
    { lead: lead.estimator, plain: "ht-rb", design: "adaptive", interval },
    context.warn,
  );
  const units = Array.from(survey.values, (_, unit) => unit);
  const described = sampleDetails(survey, { grid, condition: condition.text, units });
  return {
    rows,
    details: {
      summary: summarizeEstimate(lead, options, survey.sample, described, estimated[0].total),
      recommended: lead.estimator,
      ...described,
      auxiliary: x?.auxiliary ?? null,
      observedTotals: estimated.map(({ variable, total }) => ({ variable, total })),
      simulatedAverages,
    },
    flags: estimateAdaptiveFlags,
  };
}

/** Only the initial units were drawn, so only theirs can show another design. */
function warnOfIgnoredColumns({ table }: CheckedSample, options: EstimateOptions, warn: Warn): void {
  const { y, x, initial, row, col, id, network, edge } = options;
  const isInitial = table.flags(initial);
  const drawn = table.select([...isInitial.keys()].filter((unit) => isInitial[unit]));
  const instead = (option: string) => (column: string) =>
    `This job needs a simple random initial sample. Otherwise give the initial units alone to estimate stratified, with ${option} ${column}.`;
  const remedies = {
    strata: instead("--stratum"),
    weights: instead("--weight"),
    clusters: instead("--cluster"),
  };
  warnOfIgnoredDesign(drawn, { used: [...y, x, initial, row, col, id, network, edge], remedies }, warn);
}

function totalsOf({ sample, networks }: Survey, values: Float64Array): number[] {
  return totalsIn(sample, variableOn(networks, values));
}

function checkAuxiliary(
  { table, survey }: CheckedSample,
  { x, xTotal = Number.NaN }: EstimateOptions,
  warn: Warn,
): Auxiliary | undefined {
  if (x === undefined) return undefined;
  const values = table.numbers(x);
  refuseImpossibleTotal(values, xTotal);
  const totals = totalsOf(survey, values);
  // `hh` needs no averaging, and its variance estimate is never negative.
  const [sampled] = estimateAdaptive(survey.sample, totals, ["hh"]);
  return {
    ...checkXTotal({ name: x, values, total: xTotal }, sampled, warn),
    known: { totals, populationTotal: xTotal },
  };
}

function refuseImpossibleTotal(values: Float64Array, xTotal: number): void {
  const sampled = sum(values);
  if (xTotal !== 0 && (!isAmount(values) || xTotal >= sampled * (1 - 1e-9))) return;
  const fault =
    xTotal === 0 ? "a ratio to it says nothing" : `the sampled units alone hold ${formatNumber(sampled, 6)}`;
  throw usageError(
    "xTotal",
    `cannot be ${xTotal}: ${fault}. Give the total of --x over the region, not its mean.`,
  );
}

function estimateEach(
  { table, survey }: CheckedSample,
  y: string[],
  estimators: AdaptiveEstimator[],
  settings: AdaptiveSettings,
): Estimated[] {
  return [...new Set(y)].map((variable) => {
    const values = table.numbers(variable);
    const totals = totalsOf(survey, values);
    const answers = estimateAdaptive(survey.sample, totals, estimators, settings);
    // Residuals from x look tame in just the samples that miss the large networks, so y itself is judged too.
    if (estimators.some(isRatio) && isSkewed(estimateAdaptive(survey.sample, totals, ["ht"])[0])) {
      for (const { estimator, estimate, flags } of answers)
        if (isRatio(estimator) && !Number.isNaN(estimate)) flags.push("skewed-sample");
    }
    return { variable, total: sum(values), isAmount: isAmount(values), answers };
  });
}

/** The flagged rows, and the errors of the simulated averages on the rows' scale. */
function tabulate(
  estimated: Estimated[],
  { sample }: Survey,
  options: EstimateOptions,
  isMismatch: boolean,
): { rows: EstimateRow[] } & Pick<EstimateAdaptiveDetails, "simulatedAverages"> {
  const { critical, scale } = rowSettings(options, sample.populationSize);
  const simulatedAverages: EstimateAdaptiveDetails["simulatedAverages"] = [];
  const rows = estimated.flatMap(({ variable, total, isAmount, answers }) => {
    const floor = isAmount ? total * scale * (1 - 1e-12) : -Infinity;
    return answers.map((answer) => {
      const row = skewedRow(answer, { variable, critical, scale, isAmount }, options.interval);
      if (row.lower !== null && sample.networkCount > 0 && hasFewNetworks(sample))
        row.flags.push("few-networks");
      if (row.lower !== null && row.lower < floor) row.flags.push("below-observed");
      if (isMismatch && isRatio(answer.estimator)) row.flags.push("x-total-mismatch");
      if (answer.simulation) {
        const { replicates, seed } = answer.simulation;
        const monteCarloError =
          answer.simulation.monteCarloError * Math.abs(options.xTotal as number) * scale;
        simulatedAverages.push({ variable, estimator: answer.estimator, monteCarloError, replicates, seed });
      }
      return row;
    });
  });
  return { rows, simulatedAverages };
}
