import {
  errorOf,
  type PpsEstimator,
  type PpsTrial,
  type PsuStratum,
  planStrata,
  sizeOf,
} from "@areaframe/core/pps";
import { evaluateFlags, evaluateRow, type Performance } from "@areaframe/core/simulation";
import { finiteOrNull, sum } from "@areaframe/core/statistics";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../../framework/context.ts";
import type { Options, Outcome } from "../../framework/job.ts";
import { simulate } from "../../framework/simulate.ts";
import { checkRowCount } from "../../framework/spending.ts";
import { formCheckedStrata, warnOfDepartures } from "./design.ts";
import { type PpsFrame, readFrame } from "./frame.ts";
import type { evaluateOptions } from "./options.ts";
import type { EvaluatePpsDetails, EvaluatePpsRow, PpsDesign } from "./results.ts";
import { task } from "./task.ts";
import { chooseBest, summarize } from "./verdict.ts";

type Given = Options<typeof evaluateOptions>;

interface LabelledTrial extends PpsTrial {
  label: PpsDesign & { substratifiedBy: string | null };
}

const flags = {
  ...evaluateFlags,
  "between-only": "This is the error between PSUs alone. Subsampling adds to it: see --segment and --rate.",
  "fractional-take":
    "Some PSUs' share of segments is not a whole number; the variance leaves out its rounding.",
  "known-slope": "The slope is taken as known. A sample has to estimate it, which adds to the error.",
  "no-coefficient": "The auxiliary adds up to zero, so there is no ratio.",
  "simulation-differs":
    "Simulated draws and estimates have an MSE over 10% away from this one: see simulatedMse.",
};

export async function run(
  options: Given,
  context: JobContext,
): Promise<Outcome<EvaluatePpsRow, EvaluatePpsDetails>> {
  const { stratifyBy = [], substratifyBy = [], rate } = options;
  const items = [...options.psu, ...options.y, ...stratifyBy, ...substratifyBy];
  const table = await context.table("frame", [
    options.stratum,
    options.size,
    options.segment,
    options.x,
    ...items,
  ]);
  checkScale(options, table.rowCount, context);
  const frame = readFrame(table, options, options.psu, context.warn);
  const variables = options.y.map((column) => table.numbers(column));
  const x = options.x === undefined ? undefined : table.numbers(options.x);

  const designs = designsOf(table, frame, options, context);
  const plain: PpsEstimator[] = x ? ["unbiased", "ratio", "regression"] : ["unbiased"];
  const trials = designs.flatMap(({ label, strata }) =>
    [null, ...substratifyBy].map((column): LabelledTrial => {
      const planned = planStrata(strata, frame.sizes, {
        rate,
        item: column ? table.numbers(column) : undefined,
      });
      warnOfDepartures(planned, label.psu, column, context.warn);
      const estimators: PpsEstimator[] = column ? ["substratified"] : plain;
      return { label: { ...label, substratifiedBy: column }, strata: planned, estimators };
    }),
  );
  const stepsPerReplicate = sum(trials.map((trial) => stepsOf(trial, variables.length)));
  const plan = { trials, variables, x, confidence: options.confidence };
  const performances = await simulate(context, task, plan, { ...options, stepsPerReplicate });

  const baselines = variables.map((y) => errorOf("unbiased", trials[0].strata, y));
  const byVariable = variables.map((): EvaluatePpsRow[] => []);
  let target = 0;
  for (const trial of trials) {
    variables.forEach((y, index) => {
      const baselineMse = baselines[index].between + baselines[index].within;
      const item = { variable: options.y[index], y, x, baselineMse, hasSegments: rate !== undefined };
      for (const estimator of trial.estimators) {
        byVariable[index].push(rowOf(trial, estimator, item, performances[target++]));
      }
    });
  }
  const best = byVariable.map(chooseBest);
  return {
    rows: byVariable.flat(),
    details: {
      summary: summarize(byVariable[0], best),
      recommended: best[0].estimator,
      baseline: "unbiased",
      samples: options.replicates,
      designs: designs.map(({ label, strata }) => ({ ...label, ...describeStrata(strata) })),
      best: best.map(({ variable, estimator, psu, stratifiedBy, stratumCount, substratifiedBy }) => {
        return { variable, estimator, psu, stratifiedBy, stratumCount, substratifiedBy };
      }),
    },
    flags,
  };
}

/** The comparisons multiply, so their number is checked before any is made. */
function checkScale(
  { psu, stratifyBy, stratumCount, substratifyBy, x, y }: Given,
  frameRows: number,
  context: JobContext,
): void {
  const designs = psu.length * (stratifyBy?.length ?? 1) * (stratumCount?.length ?? 1);
  const rows = designs * y.length * ((x ? 3 : 1) + (substratifyBy?.length ?? 0));
  const remedy = "Compare fewer items or designs in one call.";
  checkRowCount(context, rows, remedy);
  // Each way to divide the frame is kept in memory until the end.
  const divisions = designs * (1 + (substratifyBy?.length ?? 0));
  context.spend((rows + 100 * divisions) * frameRows, remedy);
}

/** Every kind of PSU with every way to stratify. */
function designsOf(
  table: Table,
  { sizes, strataByPsu }: PpsFrame,
  { psu: psuColumns, stratifyBy, stratumCount = [] }: Given,
  context: JobContext,
): { label: PpsDesign; strata: PsuStratum[] }[] {
  return psuColumns.flatMap((psu, i): ReturnType<typeof designsOf> => {
    if (!stratifyBy)
      return [
        {
          label: { psu, stratifiedBy: null, stratumCount: strataByPsu[i].length },
          strata: strataByPsu[i],
        },
      ];
    return stratumCount.flatMap((count) =>
      stratifyBy.map((column) => {
        const forming = { psu, count, item: table.numbers(column), sizes };
        const strata = formCheckedStrata(strataByPsu[i], forming, context.warn);
        return { label: { psu, stratifiedBy: column, stratumCount: strata.length }, strata };
      }),
    );
  });
}

function stepsOf({ strata, estimators }: PpsTrial, variables: number): number {
  const psus = strata.flatMap((stratum) => stratum.psus);
  const segments = sum(
    psus.map(({ probability, parts }) => probability * sum(parts.map(({ take }) => take))),
  );
  return psus.length + variables * (segments + strata.length * estimators.length);
}

interface Item {
  variable: string;
  y: Float64Array;
  x?: Float64Array;
  baselineMse: number;
  hasSegments: boolean;
}

function rowOf(
  { label, strata }: LabelledTrial,
  estimator: PpsEstimator,
  { variable, y, x, baselineMse, hasSegments }: Item,
  performance: Performance,
): EvaluatePpsRow {
  const { bias, between, within } = errorOf(estimator, strata, y, x);
  const mse = between + within + bias * bias;
  const isFractional = strata.some(({ psus }) =>
    psus.some(({ parts }) => parts.some(({ take }) => take % 1)),
  );
  const isExact = !isFractional && estimator !== "ratio" && estimator !== "regression";
  const noise = 3 * (performance.monteCarloError?.mse ?? 0) + (1e-12 * performance.truth) ** 2;
  const conditions = {
    "between-only": !hasSegments,
    "fractional-take": isFractional,
    "known-slope": estimator === "regression",
    "no-coefficient": Number.isNaN(mse),
    "simulation-differs": Math.abs(performance.mse - mse) > Math.max(0.1 * mse, noise),
  };
  const row = evaluateRow({
    variable,
    estimator,
    truth: performance.truth,
    closedForm: { bias, variance: between + within, method: isExact ? "exact" : "approximate" },
    performance,
    baselineMse,
    flags: Object.entries(conditions).flatMap(([flag, applies]) => (applies ? flag : [])),
    components: { between, within: hasSegments ? within : Number.NaN, squaredBias: bias * bias },
  });
  return { ...row, ...label, simulatedMse: finiteOrNull(performance.mse) };
}

function describeStrata(
  strata: PsuStratum[],
): Omit<EvaluatePpsDetails["designs"][number], "psu" | "stratifiedBy" | "stratumCount"> {
  const sizes = strata.map(({ psus }) => sizeOf(psus)).sort((a, b) => a - b);
  return {
    psuCount: sum(strata.map(({ psus }) => psus.length)),
    smallestStratum: sizes[0],
    largestStratum: sizes[sizes.length - 1],
  };
}
