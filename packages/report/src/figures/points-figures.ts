import { classLabel, type Result } from "@areaframe/base";
import { classPlansOf } from "../view/points-tables.ts";
import { barPlot } from "./bars.ts";
import type { Figure } from "./figure.ts";

const mostBars = 25;

/** There is no map of the points, since a report is made to be handed on. */
export function pointsFigures(result: Result): Figure[] {
  const all = classPlansOf(result).toSorted((a, b) => b.hectares - a.hectares);
  const classes = all
    .slice(0, mostBars)
    .map((plan) => ({ ...plan, label: classLabel(plan.class, plan.className) }));
  const caption = all.length > mostBars ? `The ${mostBars} largest of ${all.length} classes.` : undefined;
  const title = `The points in each ${result.details.margins ? "stratum" : "class"}`;
  const points = classes.map(({ label, n }) => ({ label, value: n }));
  const errors = classes.flatMap(({ label, accuracySe }) =>
    accuracySe === null ? [] : { label, value: 100 * accuracySe },
  );
  return [
    { title, caption, plot: barPlot(points, "points drawn") },
    ...(errors.length
      ? [
          {
            title: "The standard error to expect in each class's accuracy",
            caption,
            plot: barPlot(errors, "percentage points"),
          },
        ]
      : []),
  ];
}
