import type { TwoPhasePlan } from "@areaframe/core/two-phase";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { spendOnCopies } from "../framework/spending.ts";
import { usageError } from "../framework/usage.ts";
import { isTotal } from "../shared/sample-sizes.ts";
import { strataOf, type TableStrata } from "../shared/strata.ts";
import type { DrawOptions, EvaluateOptions } from "./options.ts";
import { firstPhaseOf } from "./segments.ts";
import { resolveSubsampling } from "./subsampling.ts";

/** The tracts that a first phase found, to draw from. */
export interface TractFrame {
  table: Table;
  strata: TableStrata;
  x?: Float64Array;
  /** Each tract's segment. */
  segments?: Int32Array;
}

export async function readFrame(options: DrawOptions, context: JobContext): Promise<TractFrame> {
  if (options.x && options.allocation !== "neyman") throw usageError("x", "is for --allocation neyman only.");
  const table = await context.table("frame", [options.stratum, options.x, options.segment]);
  spendOnCopies(context, table, table.rowCount);
  const strata = strataOf(table, options.stratum);
  const x = options.x === undefined ? undefined : table.numbers(options.x);
  const segments = options.segment === undefined ? undefined : table.labels(options.segment).codes;
  return { table, strata, x, segments };
}

/** Every tract of a known population, with the design to try on it. */
export async function readPopulation(options: EvaluateOptions, context: JobContext): Promise<TwoPhasePlan> {
  const table = await context.table("population", [
    options.segment,
    options.stratum,
    options.x,
    ...options.y,
  ]);
  const strata = strataOf(table, options.stratum);
  const x = options.x === undefined ? undefined : table.numbers(options.x);
  const phase = firstPhaseOf(table, options, "populationSegments");
  // A total is shared out as `draw` would share it on a first phase of average make-up.
  const share = phase.sampledSegments / phase.populationSegments;
  const average = {
    file: "an average first phase",
    sizes: strata.sizes.map((size) => Math.ceil(size * share)),
  };
  const toAllocate = options.n !== undefined && isTotal(options.n) ? { ...strata, ...average } : strata;
  return {
    ...phase,
    strata: strata.codes,
    stratumCount: strata.names.length,
    subsampling: resolveSubsampling(options, toAllocate, x, context.warn),
    variables: options.y.map((column) => table.numbers(column)),
    x,
    confidence: options.confidence,
    interval: options.interval,
  };
}
