import type { FirstPhase } from "@areaframe/core/two-phase";
import type { Labels, Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { type Item, itemsOf, numbersOrLabels } from "../shared/label-items.ts";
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
  /** Each column of numbers, and each label. Only the subsampled tracts' values mean anything. */
  items: Item[];
  areas?: Labels;
  /** Zeros if there is none. */
  x: Float64Array;
  /** Whether `--drop-missing` took tracts out of the first phase, and out of the subsample. */
  hasDroppedRows: boolean;
  hasLostValues: boolean;
}

export async function readSample(options: EstimateOptions, context: JobContext): Promise<Tracts> {
  const listed = await context.table("sample");
  const needed = [options.segment, options.stratum, options.x].filter((column) => column !== undefined);
  const table = options.dropMissing ? listed.withoutMissing(needed, context.warn) : listed;
  const strata = strataOf(table, options.stratum);
  const { sampledSegments = listed.rowCount } = options;
  const phase = firstPhaseOf(table, { ...options, sampledSegments }, "sampledSegments");
  const subsampled = options.subsampled ?? (table.has(markColumn) ? markColumn : undefined);
  const columns = options.y.map((column) =>
    options.categorical ? table.optionalLabels(column) : numbersOrLabels(table, column, "optional"),
  );
  const variables = columns.map((read) =>
    read instanceof Float64Array
      ? read
      : Float64Array.from(read.codes, (code) => (code < 0 ? Number.NaN : code)),
  );
  const { isObserved, lost } = observedTracts(table, variables, { ...options, subsampled }, context.warn);
  if (isObserved.reduce((count, mark) => count + mark, lost) === table.rowCount)
    warnOfAllSubsampled(table.name, context.warn);
  return {
    table,
    phase,
    strata,
    subsample: subsampleOf(strata, isObserved),
    items: options.y.flatMap((column, k) =>
      itemsOf(table, { column, read: columns[k], isObserved }, options.y, context),
    ),
    areas: options.area === undefined ? undefined : areasOf(table, options.area, isObserved),
    x: options.x === undefined ? new Float64Array(table.rowCount) : table.numbers(options.x),
    hasDroppedRows: table !== listed,
    hasLostValues: lost > 0,
  };
}

/** Only the subsampled tracts need an area. */
function areasOf(table: Table, column: string, isObserved: Uint8Array): Labels {
  const areas = table.optionalLabels(column);
  const row = areas.codes.findIndex((code, tract) => code < 0 && isObserved[tract] === 1);
  if (row >= 0) throw table.error(row, column, "is a missing value. Give every subsampled tract an area.");
  return areas;
}
