import { stratifiedSampler, systematicSampler } from "@areaframe/core/sampling";
import { Random } from "@areaframe/core/statistics";
import type { Cell } from "@areaframe/tables";
import type { JobContext } from "../../framework/context.ts";
import type { Outcome } from "../../framework/job.ts";
import { spendOnCopies } from "../../framework/spending.ts";
import { newColumnName } from "../../shared/new-column.ts";
import { summarizeStrata } from "../../shared/strata.ts";
import { warnOfLoneStrata } from "../../shared/variance-groups.ts";
import { readUnits } from "./read-frame.ts";
import type { DrawDetails } from "./results.ts";
import type { DrawOptions } from "./sampling-options.ts";
import { summarizeDraw } from "./summary.ts";

export async function run(
  options: DrawOptions,
  context: JobContext,
): Promise<Outcome<Record<string, Cell>, DrawDetails>> {
  const { frame, sampling } = await readUnits(options, context);
  warnOfLoneStrata(sampling, context.warn);
  const weightColumn = newColumnName(frame, "weight", context.warn);

  const seed = context.seed();
  const sampler = options.selection === "systematic" ? systematicSampler : stratifiedSampler;
  const drawn = sampler(sampling.members, sampling.sampleSizes, new Random(seed))().sort();
  spendOnCopies(context, frame, drawn.length);

  const strata = summarizeStrata(sampling, options.stratum !== undefined);
  const rows = Array.from(drawn, (row) => ({
    ...frame.record(row),
    [weightColumn]: strata[sampling.codes[row]].weight,
  }));
  const details = { weightColumn, strata };
  return { rows, details: { summary: summarizeDraw(details, options, seed), ...details } };
}
