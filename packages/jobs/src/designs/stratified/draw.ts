import { countOf, formatNumber, quote } from "@areaframe/base";
import { stratifiedSampler, systematicSampler } from "@areaframe/core/sampling";
import { Random } from "@areaframe/core/statistics";
import type { Cell } from "@areaframe/tables";
import type { JobContext } from "../../framework/context.ts";
import type { Options, Outcome } from "../../framework/job.ts";
import { spendOnCopies } from "../../framework/spending.ts";
import { usageError } from "../../framework/usage.ts";
import { newColumnName } from "../../shared/new-column.ts";
import { summarizeStrata } from "../../shared/strata.ts";
import { warnOfLoneStrata } from "../../shared/variance-groups.ts";
import type { DrawDetails, drawStratified } from "./draw-job.ts";
import { planSampling } from "./sampling.ts";

export async function run(
  options: Options<typeof drawStratified.options>,
  context: JobContext,
): Promise<Outcome<Record<string, Cell>, DrawDetails>> {
  if (options.x && options.allocation !== "neyman") throw usageError("x", "is for --allocation neyman only.");
  const frame = await context.table("frame", [options.stratum, options.x, options.orderBy]);
  const sampling = planSampling(frame, options, options.x, context.warn);
  const strata = summarizeStrata(sampling, options.stratum !== undefined);
  warnOfLoneStrata(sampling, context.warn);

  const weightColumn = newColumnName(frame, "weight", context.warn);

  const seed = context.seed();
  const sampler = options.selection === "systematic" ? systematicSampler : stratifiedSampler;
  const drawn = sampler(sampling.members, sampling.sampleSizes, new Random(seed))().sort();
  spendOnCopies(context, frame, drawn.length);
  const within = options.stratum ? `, within ${countOf(strata.length, "stratum", "strata")}` : "";
  const how = options.selection === "systematic" ? "systematically" : "at random";
  const flags = `${options.stratum ? `--stratum ${quote(options.stratum)} ` : ""}--weight ${weightColumn}`;
  return {
    rows: Array.from(drawn, (row) => ({
      ...frame.record(row),
      [weightColumn]: strata[sampling.codes[row]].weight,
    })),
    details: {
      summary: [
        `Drew ${formatNumber(drawn.length)} of ${countOf(frame.rowCount, "unit")} ${how}${within}.`,
        `The same options with --seed ${seed} draw them again.`,
        `Fill in the observations, keep every row, and run estimate stratified with ${flags}.`,
      ],
      weightColumn,
      strata,
    },
  };
}
