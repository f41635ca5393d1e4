import { AreaframeError, countOf, formatNumber, quote, suggestNames } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { joinIdentifiers, type Table } from "@areaframe/tables";
import type { JobContext } from "../../framework/context.ts";
import { usageError } from "../../framework/usage.ts";
import { requireComplete } from "../../shared/frame-rows.ts";
import { strataNamed, strataOf, type TableStrata, warnOfIgnoredStrata } from "../../shared/strata.ts";
import type { EstimateOptions } from "./options.ts";
import { type KnownStrata, readFrame } from "./read-frame.ts";
import { sizesFromWeights } from "./weights.ts";

/** The sample, and for each of its strata the population's size and the known total of the auxiliary. */
export interface StratifiedSample {
  file: string;
  variables: string[];
  /** Each variable's values, and the auxiliary's, which are zeros if there is none. */
  items: Float64Array[];
  x: Float64Array;
  names: string[];
  members: Int32Array[];
  sampleSizes: number[];
  sizes: number[];
  xTotal?: number;
  xTotals?: number[];
}

type Name = keyof EstimateOptions;

function checkOptions(options: EstimateOptions): void {
  const given = (...names: Name[]): Name[] => names.filter((name) => options[name] !== undefined);
  const ofFrame = given("frameSize", "frameTotal", "frameMean", "classes");
  const sizes = given("populationSize", "weight", "frameSize", "classes");
  // A frame that count wrote gives the total of x, and there --frame-total only says in which unit.
  const totals = given("xTotal", options.classes ? "classes" : "frameTotal", "frameMean");
  if (sizes.length !== 1) {
    const message =
      "Give the population's size in one way: --population-size, --weight, --frame with --frame-size, or " +
      "a frame that count wrote with --classes and --segment-size.";
    throw new AreaframeError("usage", message, {
      option: sizes[1] ?? (options.frame ? "frameSize" : "populationSize"),
    });
  }
  if (options.frame && ofFrame.length === 0)
    throw usageError("frame", "is not used. Give --frame-size or --frame-total, or leave it out.");

  if (options.x && totals.length !== 1) {
    throw usageError(
      "x",
      "needs its known total in one way: --x-total, --frame-total, --frame-mean or --classes.",
    );
  }
}

/** Where each of the sample's strata is among the known ones. A stratum on one side only is an error. */
function matchStrata(
  sampled: TableStrata,
  known: KnownStrata,
  context: JobContext,
): { at: number[]; names: string[] } {
  const { indices, names } = joinIdentifiers(sampled, known, context.warn);
  const at = Array.from(indices);
  const unknown = sampled.names.filter((_, h) => at[h] < 0);
  if (unknown.length) {
    const message = `${sampled.file} has ${strataNamed(unknown)}, which ${known.file} lacks. ${suggestNames(unknown[0], known.names)}`;
    throw new AreaframeError("input", message, { file: sampled.file, value: unknown[0] });
  }
  const matched = new Set(at);
  const unsampled = names.filter((_, k) => !matched.has(k) && known.sizes?.[k] !== 0);
  if (unsampled.length) {
    const message =
      `${known.file} has ${strataNamed(unsampled)} with no sampled unit that has values, so the region's total cannot be ` +
      "estimated. Give such a stratum the name of a like one, or remove its rows to estimate the rest.";
    throw new AreaframeError("input", message, { file: known.file, value: unsampled[0] });
  }
  return { at, names: at.map((position) => names[position]) };
}

/** Weights are summed before any row is dropped, so that those that stay stand for the whole stratum. */
function weighedStrata(
  listed: Table,
  weight: string,
  options: EstimateOptions,
  context: JobContext,
): KnownStrata {
  requireComplete(listed, [options.stratum], [weight], "the strata's sizes rest on every row's weight");
  const strata = strataOf(listed, options.stratum);
  return {
    file: listed.name,
    names: strata.names,
    sizes: sizesFromWeights(listed, weight, strata, context.warn),
  };
}

function readValues(
  table: Table,
  options: EstimateOptions,
  strata: number,
  context: JobContext,
): Pick<StratifiedSample, "variables" | "items" | "x"> {
  const variables = [...new Set(options.y)];
  // The moments of every stratum are kept for every variable, so strata weigh far more than rows.
  context.spend((table.rowCount + 100 * strata) * variables.length, "Ask for fewer --y columns.");
  const items = variables.map((variable) => table.numbers(variable));
  return { variables, items, x: options.x ? table.numbers(options.x) : new Float64Array(table.rowCount) };
}

export async function readSample(options: EstimateOptions, context: JobContext): Promise<StratifiedSample> {
  checkOptions(options);
  const { stratum, weight, populationSize } = options;
  const listed = await context.table("sample");
  const weighed = weight ? weighedStrata(listed, weight, options, context) : undefined;
  const needed = [...options.y, options.x, stratum].filter((column) => column !== undefined);
  const table = options.dropMissing ? listed.withoutMissing(needed, context.warn) : listed;
  const sampled = strataOf(table, stratum);
  const { file, members, sizes: sampleSizes } = sampled;
  if (populationSize !== undefined && members.length > 1) {
    throw usageError(
      "populationSize",
      "does not give each stratum's size. Use --weight, or --frame with --frame-size.",
    );
  }
  if (!stratum) warnOfIgnoredStrata(table, needed, context.warn);

  const frame = options.frame ? await readFrame(options, context) : undefined;
  const inFrame = frame && matchStrata(sampled, frame, context);
  const fromFrame = (values?: number[]): number[] | undefined => values && inFrame?.at.map((k) => values[k]);
  const fromWeights =
    weighed && matchStrata(sampled, weighed, context).at.map((k) => weighed.sizes?.[k] ?? 0);
  const sizes = fromWeights ?? fromFrame(frame?.sizes) ?? [populationSize ?? 0];
  const names = inFrame?.names ?? sampled.names;
  const over = sizes.findIndex((size, h) => size < sampleSizes[h]);
  if (over >= 0) {
    const where = stratum ? ` in stratum ${quote(names[over])}` : "";
    const source = populationSize === undefined ? frame?.file : "--population-size";
    const message = `${file} has ${countOf(sampleSizes[over], "unit")}${where}, but ${source} gives only ${formatNumber(sizes[over])}. Check that it counts units.`;
    throw new AreaframeError("input", message, { file, value: names[over] });
  }
  const xTotals =
    fromFrame(frame?.xTotals) ??
    (options.xTotal !== undefined && sizes.length === 1 ? [options.xTotal] : undefined);
  return {
    ...readValues(table, options, sizes.length, context),
    file,
    names,
    members,
    sampleSizes,
    sizes,
    xTotals,
    xTotal: xTotals ? sum(xTotals) : options.xTotal,
  };
}
