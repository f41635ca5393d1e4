import { type Assessed, type Assessment, textbookShareLimits } from "@areaframe/core/map-accuracy";
import { criticalValues, finiteOrNull } from "@areaframe/core/statistics";
import { flagsOfAccuracies } from "./flags.ts";
import type { EstimateOptions } from "./options.ts";
import type { Accuracy, MapAccuracyDetails } from "./results.ts";

/** The accuracies as a result states them. Where no map can be judged, `obstacle` is the flag that says why. */
export function describeAccuracies(
  assessment: Assessment,
  classes: readonly string[],
  { interval, confidence }: EstimateOptions,
  obstacle?: string,
): Pick<MapAccuracyDetails, "overallAccuracy" | "classAccuracy" | "accuracyFlags"> {
  const critical = criticalValues(confidence);
  const used = new Set<string>();
  const describe = (figure: Assessed, whyUnknown: string): Accuracy => {
    if (obstacle) {
      used.add(obstacle);
      return { estimate: null, se: null, lower: null, upper: null, flags: [obstacle] };
    }
    const { estimate } = figure;
    const se = Math.sqrt(figure.variance);
    const { lower, upper } = interval === "textbook" ? textbookShareLimits(figure, critical) : figure.limits;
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
