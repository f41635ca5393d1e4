import { AreaframeError, quote, type Warn } from "@areaframe/base";
import type { StratifiedEstimator } from "@areaframe/core/stratified";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import { withPlaceColumns } from "../shared/balance.ts";
import { readTableOrLayer } from "../shared/drawn-shapes.ts";
import { checkRepeats, isCountTable, requireComplete, sizesIn, sumsBy } from "../shared/frame-rows.ts";
import { type CountedFrame, readCounts } from "../shared/read-counts.ts";
import { onlyStratum, strataNamed, strataOf } from "../shared/strata.ts";
import { subtotalsWithin, warnOfSubtotalRows, warnOfSubtotals } from "../shared/subtotals.ts";
import { estimatorsFor } from "./allowed-estimators.ts";
import { warnOfAllocationByItem } from "./flags.ts";
import type { EstimateOptions } from "./options.ts";
import { columnsIn } from "./read-items.ts";
import { type PreviousSample, readPrevious } from "./read-previous.ts";
import { planSampling, type Sampling } from "./sampling.ts";
import type { DrawOptions, EvaluateOptions } from "./sampling-options.ts";

/** What an input says of the population's strata. */
export interface KnownStrata {
  file: string;
  names: string[];
  sizes?: number[];
  /** For each auxiliary, its total in each stratum. */
  xTotals?: number[][];
}

/** A frame's rows may be strata, parts of strata such as counties, or single units: they are added up. */
export async function readFrame(
  options: EstimateOptions,
  x: string[],
  context: JobContext,
): Promise<KnownStrata> {
  const frame = await context.table("frame");
  const { classes, segmentSize, frameSize, frameStratum = options.stratum } = options;
  const [frameTotal, frameMean] = [columnsIn(frame, options.frameTotal), columnsIn(frame, options.frameMean)];
  if (classes && segmentSize) {
    if (frameTotal.length > 1) throw usageError("frameTotal", "must be pixels or hectares with --classes.");
    const request = { ...options, x, classes, segmentSize, frameTotal: frameTotal.at(0) };
    return addUpZones(readCounts(frame, request, context.warn), context.warn);
  }
  const figures = [frameSize, ...frameTotal, ...frameMean].filter((column) => column !== undefined);
  if (isCountTable(frame)) {
    throw usageError(
      "frame",
      "is the output of count, with a row for every class. Give --classes and --segment-size in place of its columns.",
    );
  }
  requireComplete(frame, [frameStratum], figures);
  const strata = strataOf(frame, frameStratum);
  const sizes = frameSize ? sizesIn(frame, frameSize) : sizesOfSegments(frame, options);
  const totals = [
    ...frameTotal.map((column) => frame.numbers(column)),
    ...frameMean.map((column) => frame.numbers(column).map((mean, row) => mean * (sizes?.[row] ?? 0))),
  ];
  checkRepeats(frame, strata, figures, "stratum", context.warn);
  const figure = sizes ?? totals.at(0);
  if (figure) warnOfSubtotalRows(frame, subtotalsWithin(strata, figure, sizes && totals.at(0)), context.warn);
  return {
    file: frame.name,
    names: strata.names,
    sizes: sizes && sumsBy(strata, sizes),
    xTotals: totals.length ? totals.map((own) => sumsBy(strata, own)) : undefined,
  };
}

/** Where nothing else gives sizes, a frame that names a different segment on each row counts them. */
function sizesOfSegments(
  frame: Table,
  { weight, populationSize }: EstimateOptions,
): Float64Array | undefined {
  if (weight || populationSize || !frame.has("segment")) return undefined;
  const isList = frame.optionalLabels("segment").names.length === frame.rowCount;
  return isList ? new Float64Array(frame.rowCount).fill(1) : undefined;
}

function addUpZones({ file, area, stratum: labels, size, means }: CountedFrame, warn: Warn): KnownStrata {
  const strata = labels ?? { names: [onlyStratum], codes: new Int32Array(size.length) };
  const totals = means.map((own) => size.map((segments, cell) => (segments > 0 ? segments * own[cell] : 0)));
  const xTotals = totals.map((own) => sumsBy(strata, own));
  const blind = strata.names.filter((_, h) => Number.isNaN(xTotals[0][h]));
  if (blind.length) {
    const message = `${file} has no pixel with a class in ${strataNamed(blind)}, so the total of --x is unknown. Count a map that covers it.`;
    throw new AreaframeError("input", message, { file, value: blind[0] });
  }
  warnOfSubtotals(
    file,
    subtotalsWithin(strata, size, totals[0]).map((cell) => `zone ${quote(area.names[area.codes[cell]])}`),
    warn,
  );
  return { file, names: strata.names, sizes: sumsBy(strata, size), xTotals };
}

/** The units to draw from, how they are to be sampled, and any sample to rotate. */
export async function readUnits(
  options: DrawOptions,
  context: JobContext,
): Promise<{ frame: Table; sampling: Sampling; previous?: PreviousSample }> {
  const { stratum, x } = options;
  if (x && options.allocation !== "neyman") throw usageError("x", "is for --allocation neyman only.");
  if (options.previous !== undefined && options.selection === "systematic")
    throw usageError("selection", "systematic cannot be rotated. With --previous, give simple or balanced.");
  const units = await readTableOrLayer(context, "frame", [stratum, x, options.orderBy]);
  const frame = await withPlaceColumns(units, "frame", options, context);
  let { n } = options;
  let previous: PreviousSample | undefined;
  if (options.previous !== undefined) {
    const strata = strataOf(frame, stratum);
    previous = readPrevious(
      await readTableOrLayer(context, "previous", []),
      frame,
      strata,
      stratum,
      context.warn,
    );
    n ??= Object.fromEntries(previous.sampleSizes.map((count, h) => [strata.names[h], count]));
  }
  if (n === undefined)
    throw usageError(
      "n",
      "is needed: a total, such as 100, or a number for each stratum, such as 11=45,12=35.",
    );
  return { frame, sampling: planSampling(frame, { ...options, n }, x, context.warn), previous };
}

/** Every unit of a known population, and how it is to be sampled. */
export interface Population {
  sampling: Sampling;
  variables: string[];
  /** Each variable's values, and the auxiliary's, which are zeros if there is none. */
  items: Float64Array[];
  x: Float64Array;
  /** The estimators to show. */
  shown: StratifiedEstimator[];
}

export async function readPopulation(options: EvaluateOptions, context: JobContext): Promise<Population> {
  const variables = [...new Set(options.y)];
  const units = await context.table("population", [
    ...variables,
    options.x,
    options.stratum,
    options.orderBy,
  ]);
  const table = await withPlaceColumns(units, "population", options, context);
  const sampling = planSampling(table, options, options.x ?? variables[0], context.warn);
  if (options.allocation === "neyman" && !options.x) warnOfAllocationByItem(variables[0], context.warn);
  const [hasX, strata] = [options.x !== undefined, sampling.sizes.length];
  const shown = estimatorsFor(options.estimator, { hasX, hasStratumTotals: hasX, strata });
  context.spend(
    variables.length * (table.rowCount + 200 * shown.length * strata),
    "Ask for fewer --y columns.",
  );
  const x = options.x ? table.numbers(options.x) : new Float64Array(table.rowCount);
  return { sampling, variables, items: variables.map((variable) => table.numbers(variable)), x, shown };
}
