import type { Assessment, Figure } from "@areaframe/core/map-accuracy";
import { finiteOrNull } from "@areaframe/core/statistics";
import type { Accuracy, MapAccuracyDetails } from "./jobs.ts";

const meanings: Record<string, string> = {
  "no-points": "No point was drawn in this map class.",
  "no-variance": "One point gives no standard error.",
  "not-found": "No point was truly of this class.",
  "zero-variance": "The points all agree, so the estimated error is zero. The true error is not.",
};

/** The accuracies as a result states them. */
export function describeAccuracies(
  assessment: Assessment,
  classes: readonly string[],
  critical: (degreesOfFreedom: number) => number,
): Pick<MapAccuracyDetails, "overallAccuracy" | "classAccuracy" | "accuracyFlags"> {
  const used = new Set<string>();
  const describe = ({ estimate, variance, degreesOfFreedom }: Figure, whyUnknown: string): Accuracy => {
    const se = Math.sqrt(variance);
    const margin = se * critical(degreesOfFreedom);
    const flag = Number.isNaN(estimate)
      ? whyUnknown
      : Number.isNaN(se)
        ? "no-variance"
        : se === 0 && "zero-variance";
    if (flag) used.add(flag);
    return {
      estimate: finiteOrNull(estimate),
      se: finiteOrNull(se),
      lower: finiteOrNull(Math.max(0, estimate - margin)),
      upper: finiteOrNull(Math.min(1, estimate + margin)),
      flags: flag ? [flag] : [],
    };
  };
  return {
    overallAccuracy: describe(assessment.overallAccuracy, "no-points"),
    classAccuracy: classes.map((name, k) => ({
      class: name,
      usersAccuracy: describe(assessment.usersAccuracy[k], "no-points"),
      producersAccuracy: describe(
        assessment.producersAccuracy[k],
        assessment.areas[k].estimate === 0 ? "not-found" : "no-points",
      ),
    })),
    accuracyFlags: Object.fromEntries(Object.entries(meanings).filter(([flag]) => used.has(flag))),
  };
}
