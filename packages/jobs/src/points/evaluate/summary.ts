import { classLabel, countOf, type EvaluateRow, formatNumber, formatPercent, quote } from "@areaframe/base";
import type { EvaluatePointsOptions } from "../options.ts";
import type { ClassTrial, EvaluatePointsDetails } from "../results.ts";

function describeNeeds({ target, pointsNeeded, plainPointsNeeded }: ClassTrial): string {
  if (target === null) return "";
  const text = (points: number | null): string =>
    points === null
      ? "more points than the limit"
      : `about ${countOf(Number(points.toPrecision(2)), "point")}`;
  return ` For ±${formatPercent(target)}, this design needs ${text(pointsNeeded)}, and the plain one ${text(plainPointsNeeded)}.`;
}

/** Leads with the classes that the design was planned for, or else with the one that it serves worst. */
export function summarizeTrial(
  rows: readonly EvaluateRow[],
  { classes, points, samples, averages }: EvaluatePointsDetails,
  { areaId }: EvaluatePointsOptions,
): string[] {
  const planned = classes.filter(({ target }) => target !== null);
  const widest = classes.toSorted((a, b) => (b.margin ?? 0) - (a.margin ?? 0)).slice(0, 1);
  const sentences = (planned.length ? planned : widest).map((own) => {
    const { coverage } = rows.find(
      ({ variable, estimator }) => variable === own.class && estimator === "stratified",
    ) as EvaluateRow;
    const counties = averages?.find(({ variable }) => variable === own.class);
    const inAreas =
      areaId && counties
        ? ` In the areas, ${counties.estimator}'s intervals hold ${formatPercent(counties.coverage, 0)} on average.`
        : "";
    return `With ${countOf(points, "point")}, class ${quote(classLabel(own.class, own.className ?? undefined))} has a margin of ±${formatPercent(own.margin)}, and its intervals hold ${formatPercent(coverage)} of the time.${describeNeeds(own)}${inAreas}`;
  });
  return [
    ...sentences,
    `These are ${formatNumber(samples, 9)} simulated samples of one round, labelled without error from --truth. The plain design is proportional to the map's classes${planned.length ? ", with at least 100 points in the class" : ""}.`,
  ];
}
