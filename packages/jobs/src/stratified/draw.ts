import { countOf, formatNumber, quote } from "@areaframe/base";
import { Random } from "@areaframe/core/statistics";
import { loneStrata, stratifiedSampler, systematicSampler } from "@areaframe/core/stratified";
import type { Cell } from "@areaframe/tables";
import type { JobContext } from "../context.ts";
import type { Options, Outcome } from "../job.ts";
import { strataNamed } from "./design.ts";
import type { DrawDetails, drawStratifiedJob } from "./draw-job.ts";
import { misuse, planSampling, summarizeStrata } from "./sampling.ts";
import { spendOnCopies } from "./spend-on-copies.ts";

export async function run(
  options: Options<typeof drawStratifiedJob.options>,
  context: JobContext,
): Promise<Outcome<Record<string, Cell>, DrawDetails>> {
  if (options.x && options.allocation !== "neyman") throw misuse("x", "is for --allocation neyman only.");
  const frame = await context.table("frame", [options.stratum, options.x, options.orderBy]);
  const sampling = planSampling(frame, options, options.x, context.warn);
  const strata = summarizeStrata(sampling);
  const lone = loneStrata(sampling).map((h) => sampling.names[h]);
  if (lone.length) {
    const remedy = "Raise --n, or estimate with --collapse-strata.";
    context.warn(
      "lone-strata",
      `One unit gives no variance, and only one is drawn in ${strataNamed(lone)}. ${remedy}`,
    );
  }

  let weightColumn = "weight";
  for (let i = 2; frame.has(weightColumn); i++) weightColumn = `weight${i}`;
  if (weightColumn !== "weight") {
    const message = `${frame.name} has a column "weight" of its own, so the sampling weights are in ${quote(weightColumn)}.`;
    context.warn("column-renamed", message);
  }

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
