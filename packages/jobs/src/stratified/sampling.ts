import { AreaframeError, flagOf, type Warn } from "@areaframe/base";
import { momentsOf, type SampledStrata } from "@areaframe/core/stratified";
import type { Table } from "@areaframe/tables";
import type { Options } from "../job.ts";
import { isTotal, resolveSampleSizes, strataOf, type TableStrata } from "./design.ts";
import type { StratumSummary, samplingOptions } from "./shared-options.ts";

/** How a table is to be sampled. Each stratum's `members` are in the order of systematic selection. */
export interface Sampling extends TableStrata {
  sampleSizes: number[];
  /** What `allocate` needs to share another total in the same way. */
  deviations?: number[];
}

/** A refusal of an option. `problem` goes on from its flag. */
export function misuse(option: string, problem: string): AreaframeError {
  return new AreaframeError("usage", `${flagOf(option)} ${problem}`, { option });
}

/** `guide` is the column whose spread a Neyman allocation follows. */
export function planSampling(
  table: Table,
  options: Options<ReturnType<typeof samplingOptions>>,
  guide: string | undefined,
  warn: Warn,
): Sampling {
  const { n, allocation, orderBy } = options;
  if (allocation && !isTotal(n))
    throw misuse("allocation", "shares out a total, but --n gives each stratum's size. Leave out one.");
  if (allocation && !options.stratum)
    throw misuse("allocation", "shares a sample among strata. Name them with --stratum.");
  if (allocation === "neyman" && !guide)
    throw misuse("allocation", "neyman needs --x: a column that varies as the item does.");
  if (orderBy && options.selection !== "systematic") throw misuse("orderBy", "needs --selection systematic.");

  const strata = strataOf(table, options.stratum);
  if (orderBy) {
    const keys = table.numbers(orderBy);
    for (const rows of strata.members) rows.sort((a, b) => keys[a] - keys[b] || a - b);
  }
  const values = allocation === "neyman" && guide ? table.numbers(guide) : undefined;
  const deviations =
    values && strata.members.map((rows) => Math.sqrt(momentsOf({ y: values, x: values }, rows).varianceY));
  const sampleSizes = resolveSampleSizes(n, { ...strata, deviations }, warn);
  const rates = sampleSizes.map((count, h) => count / strata.sizes[h]);
  return { ...strata, sampleSizes, deviations: isTotal(n) ? deviations : rates };
}

export function summarizeStrata({ names, sizes, sampleSizes }: SampledStrata): StratumSummary[] {
  return names.map((stratum, h) => ({
    stratum,
    size: sizes[h],
    n: sampleSizes[h],
    weight: sizes[h] / sampleSizes[h],
  }));
}
