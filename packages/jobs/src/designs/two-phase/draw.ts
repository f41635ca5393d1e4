import { countOf, quote } from "@areaframe/base";
import { stratifiedSampler } from "@areaframe/core/sampling";
import { Random, sum } from "@areaframe/core/statistics";
import { sizeAtRate } from "@areaframe/core/two-phase";
import type { Cell } from "@areaframe/tables";
import type { JobContext } from "../../framework/context.ts";
import type { Options, Outcome } from "../../framework/job.ts";
import { spendOnCopies } from "../../framework/spending.ts";
import { usageError } from "../../framework/usage.ts";
import { newColumnName } from "../../shared/new-column.ts";
import { strataOf, summarizeStrata } from "../../shared/strata.ts";
import { type drawOptions, markColumn } from "./options.ts";
import type { DrawTwoPhaseDetails } from "./results.ts";
import { resolveSubsampling } from "./subsampling.ts";

export async function run(
  options: Options<typeof drawOptions>,
  context: JobContext,
): Promise<Outcome<Record<string, Cell>, DrawTwoPhaseDetails>> {
  if (options.x && options.allocation !== "neyman") throw usageError("x", "is for --allocation neyman only.");
  const table = await context.table("frame", [options.stratum, options.x, options.segment]);
  spendOnCopies(context, table, table.rowCount);
  const strata = strataOf(table, options.stratum);
  const x = options.x === undefined ? undefined : table.numbers(options.x);
  const subsampling = resolveSubsampling(options, strata, x, context.warn);
  const mark = newColumnName(table, markColumn, context.warn);
  const sizes =
    "rate" in subsampling
      ? strata.sizes.map((size) => sizeAtRate(subsampling.rate, size))
      : subsampling.sizes;
  const drawn = stratifiedSampler(strata.members, sizes, new Random(context.seed()))();
  const marks = new Uint8Array(table.rowCount);
  for (const tract of drawn) marks[tract] = 1;

  const segments = options.segment === undefined ? undefined : table.labels(options.segment).codes;
  const where = segments && ` and ${countOf(new Set(drawn.map((tract) => segments[tract])).size, "segment")}`;
  const summary = [
    `Visit ${countOf(sum(sizes), "tract")} of ${countOf(table.rowCount, "tract")}, in ` +
      `${countOf(sizes.length, "stratum", "strata")}${where ?? ""}: those with 1 in the column ${quote(mark)}.`,
    "Keep every row, add a column of observations that is empty for the other tracts, and run estimate two-phase" +
      `${mark === markColumn ? "" : ` with --subsampled ${mark}`}.`,
    `The same options with --seed ${context.seed()} draw them again.`,
  ];
  return {
    rows: Array.from(marks, (isMarked, tract) => ({ ...table.record(tract), [mark]: isMarked })),
    details: { summary, subsampledColumn: mark, strata: summarizeStrata({ ...strata, sampleSizes: sizes }) },
  };
}
