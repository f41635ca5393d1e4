import { stratifiedSampler } from "@areaframe/core/sampling";
import { Random } from "@areaframe/core/statistics";
import { sizeAtRate } from "@areaframe/core/two-phase";
import type { Cell } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { newColumnName } from "../shared/new-column.ts";
import { summarizeStrata } from "../shared/strata.ts";
import { type DrawOptions, markColumn } from "./options.ts";
import { readFrame } from "./read-frame.ts";
import type { DrawTwoPhaseDetails } from "./results.ts";
import { resolveSubsampling } from "./subsampling.ts";
import { summarizeDraw } from "./summary.ts";

export async function run(
  options: DrawOptions,
  context: JobContext,
): Promise<Outcome<Record<string, Cell>, DrawTwoPhaseDetails>> {
  const { table, strata, x, segments } = await readFrame(options, context);
  const subsampling = resolveSubsampling(options, strata, x, context.warn);
  const mark = newColumnName(table, markColumn, context.warn);

  const sizes =
    "rate" in subsampling
      ? strata.sizes.map((size) => sizeAtRate(subsampling.rate, size))
      : subsampling.sizes;
  const drawn = stratifiedSampler(strata.members, sizes, new Random(context.seed()))();
  const marks = new Uint8Array(table.rowCount);
  for (const tract of drawn) marks[tract] = 1;

  const rows = Array.from(marks, (isMarked, tract) => ({ ...table.record(tract), [mark]: isMarked }));
  const details = { subsampledColumn: mark, strata: summarizeStrata({ ...strata, sampleSizes: sizes }) };
  const visited = segments && new Set(drawn.map((tract) => segments[tract])).size;
  return { rows, details: { summary: summarizeDraw(details, visited, context.seed()), ...details } };
}
