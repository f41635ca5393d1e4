import { allocationRows } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { planLeads } from "./leads.ts";
import { planOptions } from "./options.ts";
import type { PlanDetails, PlanRow } from "./results.ts";

const crops = {
  frame: "examples/stratified/population.csv",
  stratum: "stratum",
  y: "corn,soybeans",
  targetCv: "0.05,0.08",
  cost: "11=120,12=100,20=60",
};

export const plan: Job<typeof planOptions, PlanRow, PlanDetails> = {
  name: "plan",
  kind: "other",
  rows: allocationRows,
  confidential: [],
  order: 7,
  summary: "find the cheapest sample that meets a CV for each of several crops",
  description:
    "Shares a sample among the strata of a frame, whose units may differ in cost. It finds the cheapest sample that meets every --target-cv, or with --budget the one whose worst CV is nearest its target. It shows which targets bind, and the draw command to run next.",
  method:
    "The allocation is Bethel's (1989), by Chromy's (1987) iteration, made whole by moving units between strata while that helps. Each stratum gets at least two units. The CVs are those of the region's total from a simple random sample within strata, by the combined regression estimator where there is an auxiliary (Cochran 1977).",
  argument: "frame",
  options: planOptions,
  usual: ["stratum", "targetCv", "cost", "budget", "x"],
  leads: planLeads,
  examples: [
    { title: "The cheapest sample for corn at a CV of 5% and soybeans at 8%", options: crops },
    { title: "The best sample for a budget", options: { ...crops, budget: 9000 } },
  ],
  load: () => import("./plan.ts"),
};
