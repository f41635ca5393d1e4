import type { Warn } from "@areaframe/base";
import { type Selection, stratumDeviations } from "@areaframe/core/stratified";
import type { Table } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import { balancedOn, placeColumns, readPlaces } from "../shared/balance.ts";
import { isTotal, resolveSampleSizes } from "../shared/sample-sizes.ts";
import { strataOf, type TableStrata } from "../shared/strata.ts";
import type { SamplingOptions } from "./sampling-options.ts";

/** How a table is to be sampled. Each stratum's `members` are in the order of systematic selection. */
export interface Sampling extends TableStrata {
  sampleSizes: number[];
  selection: Selection;
  /** What the drawn rows must say of the selection, where it changes the errors. */
  mark?: string;
  /** What `allocate` needs to share another total in the same way. */
  deviations?: number[];
}

/** `guide` is the column whose spread a Neyman allocation follows. */
export function planSampling(
  table: Table,
  options: SamplingOptions,
  guide: string | undefined,
  warn: Warn,
): Sampling {
  const { n, allocation, orderBy } = options;
  if (allocation && !isTotal(n))
    throw usageError("allocation", "shares out a total, but --n gives each stratum's size. Leave out one.");
  if (allocation && !options.stratum)
    throw usageError("allocation", "shares a sample among strata. Name them with --stratum.");
  if (allocation === "neyman" && !guide)
    throw usageError("allocation", "neyman needs --x: a column that varies as the item does.");
  if (orderBy && options.selection !== "systematic")
    throw usageError("orderBy", "needs --selection systematic.");
  if (options.lon && options.selection !== "balanced") throw usageError("lon", "needs --selection balanced.");

  const strata = strataOf(table, options.stratum);
  if (orderBy) {
    const keys = table.numbers(orderBy);
    for (const rows of strata.members) rows.sort((a, b) => keys[a] - keys[b] || a - b);
  }
  const values = allocation === "neyman" && guide ? table.numbers(guide) : undefined;
  const deviations = values && stratumDeviations(values, strata.members);
  const sampleSizes = resolveSampleSizes(n, { ...strata, deviations }, warn);
  const rates = sampleSizes.map((count, h) => count / strata.sizes[h]);
  return {
    ...strata,
    ...selectionOf(table, options),
    sampleSizes,
    deviations: isTotal(n) ? deviations : rates,
  };
}

function selectionOf(table: Table, options: SamplingOptions): Pick<Sampling, "selection" | "mark"> {
  const kind = options.selection;
  if (kind !== "balanced") return { selection: { kind } };
  const columns = placeColumns(table, options);
  return { selection: { kind, places: readPlaces(table, columns) }, mark: balancedOn(columns) };
}
