import { type Assessment, type Figure, shareInterval } from "@areaframe/core/map-accuracy";
import { finiteOrNull } from "@areaframe/core/statistics";
import { flagsOfAccuracies } from "./flags.ts";
import type { Accuracy, MapAccuracyDetails } from "./results.ts";

/** The accuracies as a result states them. */
export function describeAccuracies(
  assessment: Assessment,
  classes: readonly string[],
  critical: (degreesOfFreedom: number) => number,
): Pick<MapAccuracyDetails, "overallAccuracy" | "classAccuracy" | "accuracyFlags"> {
  const used = new Set<string>();
  const describe = (figure: Figure, whyUnknown: string): Accuracy => {
    const { estimate } = figure;
    const { se, lower, upper } = shareInterval(figure, critical);
    const flag = Number.isNaN(estimate)
      ? whyUnknown
      : Number.isNaN(se)
        ? "no-variance"
        : se === 0 && "zero-variance";
    if (flag) used.add(flag);
    return {
      estimate: finiteOrNull(estimate),
      se: finiteOrNull(se),
      lower: finiteOrNull(lower),
      upper: finiteOrNull(upper),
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
    accuracyFlags: Object.fromEntries(Object.entries(flagsOfAccuracies).filter(([flag]) => used.has(flag))),
  };
}
