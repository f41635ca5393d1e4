import { countOf, formatNumber, formatPercent } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { ha } from "../land/table.ts";
import type { DrawPointsOptions } from "./options.ts";
import { usualAccuracy } from "./read-request.ts";
import type { Draw } from "./record-design.ts";
import type { DrawPointsDetails } from "./results.ts";

/** Collect Earth Online takes no more plots in one project. */
const mostPlots = 5000;

export function summarize(
  { classes, overallSe, unseenHectares }: DrawPointsDetails,
  { plan: { wanted }, ground: { seed, blind }, earlier }: Draw,
  { targetSe, expectedAccuracy }: DrawPointsOptions,
): string[] {
  const sampled = classes.filter(({ n }) => n > 0);
  const points = sum(sampled.map(({ n }) => n));
  const area = ha(sum(sampled.map(({ hectares }) => hectares)));
  const premise =
    expectedAccuracy === undefined
      ? `If every class is ${formatPercent(usualAccuracy, 0)} right (see --expected-accuracy)`
      : "If the map is as accurate as expected";
  const added = points - (earlier?.points.length ?? 0);
  const drew = earlier
    ? `Added ${countOf(added, "point")} in round ${earlier.rounds.length + 1}, which makes ${formatNumber(points, 9)}`
    : `Drew ${countOf(points, "point")}`;
  return [
    `${drew} in ${countOf(sampled.length, "class", "classes")} that ${sampled.length > 1 ? "cover" : "covers"} ${area}, with seed ${seed}.`,
    targetSe !== undefined &&
      wanted !== undefined &&
      wanted < points &&
      `The target needs ${countOf(wanted, "point")}, and the minimum for each class adds the rest.`,
    overallSe !== null &&
      `${premise}, overall accuracy will have a standard error of ${formatPercent(overallSe, 2)}.`,
    unseenHectares > 0 &&
      `${ha(unseenHectares)} without data were left out, and the points say nothing of them.`,
    blind &&
      added > mostPlots &&
      `Collect Earth Online takes ${formatNumber(mostPlots)} plots in a project, so divide the file for it.`,
    "Label each point, then give estimate map-accuracy the labels and this draw's design.",
  ].filter((sentence) => sentence !== false);
}
