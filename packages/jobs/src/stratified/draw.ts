import type { Warn } from "@areaframe/base";
import { Random } from "@areaframe/core/statistics";
import { prepareSampler } from "@areaframe/core/stratified";
import type { Cell, Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { spendOnCopies } from "../framework/spending.ts";
import { isAreaFrame } from "../shared/area-frame.ts";
import { selectionColumn } from "../shared/balance.ts";
import { shapesOfRows } from "../shared/drawn-shapes.ts";
import { newColumnName } from "../shared/new-column.ts";
import { summarizeStrata } from "../shared/strata.ts";
import { warnOfLoneStrata } from "../shared/variance-groups.ts";
import { readUnits } from "./read-frame.ts";
import type { DrawDetails } from "./results.ts";
import { type Drawn, rotated } from "./rotation.ts";
import type { Sampling } from "./sampling.ts";
import type { DrawOptions } from "./sampling-options.ts";
import { summarizeDraw } from "./summary.ts";

function fresh(frame: Table, sampling: Sampling, seed: number, warn: Warn): Drawn {
  const mark = sampling.mark ? { [newColumnName(frame, selectionColumn, warn)]: sampling.mark } : {};
  const sampler = prepareSampler(sampling.selection, sampling.members, sampling.sampleSizes);
  return { drawn: sampler(new Random(seed))().sort(), columnsOf: () => mark };
}

export async function run(
  options: DrawOptions,
  context: JobContext,
): Promise<Outcome<Record<string, Cell>, DrawDetails>> {
  const { frame, sampling, previous } = await readUnits(options, context);
  warnOfLoneStrata(sampling, context.warn);
  const weightColumn = newColumnName(frame, "weight", context.warn);

  const seed = context.seed();
  const { drawn, columnsOf, rotation } = previous
    ? rotated(frame, sampling, previous, { keep: options.keep as number, seed }, context.warn)
    : fresh(frame, sampling, seed, context.warn);
  spendOnCopies(context, frame, drawn.length);

  const strata = summarizeStrata(sampling, options.stratum !== undefined);
  const rows = Array.from(drawn, (row) => ({
    ...frame.record(row),
    [weightColumn]: strata[sampling.codes[row]].weight,
    ...columnsOf(row),
  }));
  const details = { weightColumn, strata, ...(rotation && { rotation }) };
  return {
    rows,
    details: { summary: summarizeDraw(details, options, seed, isAreaFrame(frame)), ...details },
    shapes: () => shapesOfRows(context, "frame", frame, drawn),
  };
}
