import { countOf, formatPercent } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { ha } from "../land/table.ts";
import type { DrawPointsOptions } from "./options.ts";
import type { Plan } from "./plan.ts";
import { usualAccuracy } from "./read-request.ts";
import type { DrawPointsDetails } from "./results.ts";

export function summarize(
  { classes, overallSe, unseenHectares }: DrawPointsDetails,
  { wanted }: Plan,
  { targetSe, expectedAccuracy, blind }: DrawPointsOptions,
  seed: number,
): string[] {
  const sampled = classes.filter(({ n }) => n > 0);
  const points = sum(sampled.map(({ n }) => n));
  const area = ha(sum(sampled.map(({ hectares }) => hectares)));
  const premise =
    expectedAccuracy === undefined
      ? `If every class is ${formatPercent(usualAccuracy, 0)} right (see --expected-accuracy)`
      : "If the map is as accurate as expected";
  return [
    `Drew ${countOf(points, "point")} in ${countOf(sampled.length, "class", "classes")} that ${sampled.length > 1 ? "cover" : "covers"} ${area}, with seed ${seed}.`,
    targetSe !== undefined &&
      wanted !== undefined &&
      wanted < points &&
      `The target needs ${countOf(wanted, "point")}, and the minimum for each class adds the rest.`,
    overallSe !== null &&
      `${premise}, overall accuracy will have a standard error of ${formatPercent(overallSe, 2)}.`,
    unseenHectares > 0 &&
      `${ha(unseenHectares)} without data were left out, and the points say nothing of them.`,
    `Label each point, then run estimate map-accuracy with --raster${blind ? ", which reads its class from the map" : ""}.`,
  ].filter((sentence) => sentence !== false);
}
