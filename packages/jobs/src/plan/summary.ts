import { countOf, formatNumber, formatPercent, listOf, printable } from "@areaframe/base";
import type { PlanOptions } from "./options.ts";
import type { PlanDetails } from "./results.ts";

function describeBinding({ binding, targetCv }: PlanDetails, { budget, y }: PlanOptions): string[] {
  if (binding.length === 0)
    return budget === undefined ? ["No target binds: two units in each stratum meet them all."] : [];
  const [names, several] = [listOf(binding, 10), binding.length > 1];
  if (!targetCv)
    return y.length > 1 ? [`The plan makes the largest CV, that of ${names}, as small as it can be.`] : [];
  const effect = budget === undefined ? "would make the survey cheaper" : "would free money for the others";
  const advice = y.length > binding.length ? ` Only a looser target there ${effect}.` : "";
  return [
    `The ${several ? "targets" : "target"} for ${names} ${several ? "bind" : "binds"}, and so ${several ? "decide" : "decides"} the plan.${advice}`,
  ];
}

export function summarize(details: PlanDetails, units: number, options: PlanOptions): string[] {
  const { n, cost, expectedCv, command } = details;
  const { y, x, budget } = options;
  const price = options.cost === undefined ? "" : `, at a cost of ${formatNumber(cost, 7)}`;
  const largest = formatPercent(Math.max(...Object.values(expectedCv)));
  const result =
    y.length === 1
      ? `for a CV of ${largest}`
      : budget === undefined
        ? "to meet every target"
        : `for CVs of up to ${largest}`;
  return [
    `Sample ${formatNumber(n)} of ${countOf(units, "unit")}${price}, ${result}.`,
    ...describeBinding(details, options),
    x
      ? "The CVs are for the region, by regression on --x. They assume that the map will predict the survey as well as --x predicts --y."
      : "The CVs are for the region, with no help from a map. They assume that the survey will vary as --y does.",
    `To draw it: ${printable(command)}`,
  ];
}
