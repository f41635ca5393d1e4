import { listOf, quote, type Warn } from "@areaframe/base";
import type { Plan } from "@areaframe/core/allocation";
import type { Table } from "@areaframe/tables";
import { strataNamed, type TableStrata } from "../shared/strata.ts";
import type { PlanOptions } from "./options.ts";

export function warnOfPlan(
  { items }: Plan,
  frame: Table,
  strata: TableStrata,
  { y, budget, targetCv }: PlanOptions,
  targets: number[],
  warn: Warn,
): void {
  if (frame.has("weight"))
    warn(
      "weights-ignored",
      `${frame.name} has a column "weight", but its rows were taken for the whole frame. If they are a sample, the plan is far too small. Give the frame that it was drawn from.`,
    );
  items.forEach(({ evenStrata }, j) => {
    if (evenStrata.length === 0) return;
    const where = strata.names.length > 1 ? strataNamed(evenStrata.map((h) => strata.names[h])) : "the frame";
    warn(
      "zero-variance",
      `The plan expects no error in ${quote(y[j])} from ${where}, where every unit is alike or just as --x predicts. If the ground is less even, the CV will be larger.`,
    );
  });
  const missed = y.filter((_, j) => items[j].cv > targets[j]);
  if (budget !== undefined && targetCv !== undefined && missed.length)
    warn(
      "target-missed",
      `--budget does not buy the target for ${listOf(missed)}. Leave it out to see what the targets cost.`,
    );
}
