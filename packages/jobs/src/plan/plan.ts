import { compareLabels } from "@areaframe/base";
import { planAllocation } from "@areaframe/core/allocation";
import { sum } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { commandLine } from "../framework/schema/command-line.ts";
import { drawStratified } from "../stratified/jobs.ts";
import { warnOfPlan } from "./flags.ts";
import type { PlanOptions } from "./options.ts";
import { readFrame } from "./read-frame.ts";
import type { PlanDetails, PlanRow } from "./results.ts";
import { summarize } from "./summary.ts";

/** The frame is read as it was for the plan. */
function drawCommand(rows: PlanRow[], file: string, options: PlanOptions): string {
  const { stratum, dropMissing, missing, sheet, encoding, decimal } = options;
  const n = stratum === undefined ? rows[0].n : rows.map((row) => `${row.stratum}=${row.n}`).join(",");
  const frame = typeof options.frame === "string" ? options.frame : file;
  const given = { frame, stratum, n, dropMissing, missing, sheet, encoding, decimal };
  return `${commandLine(drawStratified, given)} --out sample.csv`;
}

export async function run(options: PlanOptions, context: JobContext): Promise<Outcome<PlanRow, PlanDetails>> {
  const { frame, strata, request } = await readFrame(options, context);
  const plan = planAllocation(request);
  const targets = request.items.map(({ targetCv }) => targetCv);
  warnOfPlan(plan, frame, strata, options, targets, context.warn);
  const rows = strata.names
    .map((name, h) => ({
      stratum: options.stratum === undefined ? null : name,
      size: strata.sizes[h],
      n: plan.counts[h],
      cost: plan.counts[h] * request.costs[h],
    }))
    .sort((a, b) => compareLabels(a.stratum ?? "", b.stratum ?? ""));
  const byItem = (values: number[]): Record<string, number> =>
    Object.fromEntries(options.y.map((name, j) => [name, values[j]]));
  const details = {
    expectedCv: byItem(plan.items.map(({ cv }) => cv)),
    targetCv: options.targetCv === undefined ? null : byItem(targets),
    binding: options.y.filter((_, j) => plan.items[j].binds),
    n: sum(plan.counts),
    cost: plan.cost,
    command: drawCommand(rows, frame.name, options),
  };
  return { rows, details: { summary: summarize(details, frame.rowCount, options), ...details } };
}
