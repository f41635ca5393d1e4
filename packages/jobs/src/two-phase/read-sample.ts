import type { FirstPhase } from "@areaframe/core/two-phase";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { strataOf, type TableStrata } from "../shared/strata.ts";
import { warnOfAllSubsampled } from "./flags.ts";
import { type EstimateOptions, markColumn } from "./options.ts";
import { firstPhaseOf } from "./segments.ts";
import { observedTracts, subsampleOf } from "./subsampled-tracts.ts";

/** Every tract of the first phase, and what the second observed. */
export interface Tracts {
  table: Table;
  phase: FirstPhase;
  strata: TableStrata;
  /** The observed tracts of each stratum. */
  subsample: Int32Array[];
  /** Each y's values, and those of x, which are zeros if there is none. */
  variables: Float64Array[];
  x: Float64Array;
  /** Whether `--drop-missing` took tracts out of the first phase, and out of the subsample. */
  hasDroppedRows: boolean;
  hasLostValues: boolean;
}

export async function readSample(options: EstimateOptions, context: JobContext): Promise<Tracts> {
  const listed = await context.table("sample");
  const needed = [options.segment, options.stratum, ...(options.x ? [options.x] : [])];
  const table = options.dropMissing ? listed.withoutMissing(needed, context.warn) : listed;
  const strata = strataOf(table, options.stratum);
  const phase = firstPhaseOf(table, options, "sampledSegments");
  const subsampled = options.subsampled ?? (table.has(markColumn) ? markColumn : undefined);
  const { variables, isObserved, lost } = observedTracts(table, { ...options, subsampled }, context.warn);
  if (isObserved.reduce((count, mark) => count + mark, lost) === table.rowCount)
    warnOfAllSubsampled(table.name, context.warn);
  return {
    table,
    phase,
    strata,
    subsample: subsampleOf(strata, isObserved),
    variables,
    x: options.x === undefined ? new Float64Array(table.rowCount) : table.numbers(options.x),
    hasDroppedRows: table !== listed,
    hasLostValues: lost > 0,
  };
}
