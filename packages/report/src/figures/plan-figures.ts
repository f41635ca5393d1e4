import { formatPercent, type Result } from "@areaframe/base";
import type { PlanResult } from "../view/plan-tables.ts";
import { barPlot } from "./bars.ts";
import type { Figure } from "./figure.ts";

const mostBars = 25;

export function planFigures(result: Result): Figure[] {
  const { rows, details } = result as unknown as PlanResult;
  const strata = rows.map(({ stratum, n }) => ({ label: stratum ?? "(all)", value: n }));
  const items = Object.entries(details.expectedCv)
    .map(([label, value]) => ({ label, value, isMuted: !details.binding.includes(label) }))
    .sort((a, b) => Number(a.isMuted) - Number(b.isMuted));
  return [
    {
      title: "The sample in each stratum",
      caption: rows.length > mostBars ? `The first ${mostBars} of ${rows.length} strata.` : undefined,
      plot: barPlot(strata.slice(0, mostBars), "units to draw"),
    },
    {
      title: "The CV to expect",
      caption: items.some(({ isMuted }) => isMuted) ? "Items in grey do not bind the plan." : undefined,
      plot: barPlot(items.slice(0, mostBars), "CV", (cv) => formatPercent(cv)),
    },
  ];
}
