/** A rehearsal of reference points: every class in one picture, beside the plain design. */
import { type EvaluateRow, formatPercent, isRegion, type Result } from "@areaframe/base";
import type { FlatMap } from "../map/index.ts";
import { trialsOf } from "../view/trial-tables.ts";
import { barPlot } from "./bars.ts";
import { coverageFigure, evaluateFigures } from "./evaluate-figures.ts";
import type { Figure } from "./figure.ts";

const mostClasses = 20;

export function trialFigures(result: Result): Figure[] {
  const all = trialsOf(result);
  const trials = all
    .toSorted((a, b) => Number(a.target === null) - Number(b.target === null))
    .slice(0, mostClasses);
  const bars = trials.flatMap(({ label, margin, plainMargin }) => [
    { label, value: margin },
    { label: "plain", value: plainMargin, isMuted: true },
  ]);
  const part = all.length > mostClasses ? ` These are ${mostClasses} of ${all.length} classes.` : "";
  const labels = new Map(trials.map(({ row, label }) => [row, label]));
  return [
    {
      title: "The margin of each class",
      caption: `Shorter is better. Grey is the plain design, with as many points.${part}`,
      plot: barPlot(bars, "half the interval, as a share of the truth", (margin) => formatPercent(margin)),
    },
    ...coverageFigure(result, [...labels.keys()], [...labels.values()], (row) => labels.get(row) as string),
  ];
}

/** The figures of one class's areas, if it has any. */
export function trialAreaFigures(result: Result, rows: EvaluateRow[], map?: FlatMap): Figure[] {
  return rows.every(isRegion) ? [] : evaluateFigures(result, rows, map);
}
