/** The warnings of `draw points`. */

import { countOf, formatPercent, listOf, type Warn } from "@areaframe/base";
import { relativeMargin } from "@areaframe/core/point-plan";
import { sum } from "@areaframe/core/statistics";
import { classList } from "../land/classes.ts";
import { ha } from "../land/table.ts";
import type { DesignPoint } from "../point-design/design.ts";
import { worstAccuracy } from "./classes.ts";
import type { Ground } from "./ground.ts";
import type { Plan } from "./plan.ts";
import type { Scan } from "./read-map.ts";
import type { Request } from "./read-request.ts";

/** With fewer points, a user's accuracy of 80% has an interval of over 35 percentage points from end to end. */
const fewPoints = 20;
/** An error, or a weight, may be this many times another without remark. */
const slack = 1.02;

export function warnOfRequest({ n, sizeOption, accuracies }: Request, { strata }: Plan, warn: Warn): void {
  const values = strata.map(({ name }) => name);
  const areClasses = !strata.some(({ accuracy }) => Number.isNaN(accuracy));
  for (const [flag, { named }] of [
    [`--${sizeOption}`, n],
    ...(areClasses ? ([["--expected-accuracy", accuracies]] as const) : []),
  ] as const) {
    const absent = [...named.keys()].filter((value) => !values.includes(value));
    if (absent.length)
      warn("class-absent", `${flag} names ${classList(absent)}, of which no pixel was found.`);
  }
  const unstated =
    accuracies.plain === undefined && areClasses
      ? values.filter((value) => !accuracies.named.has(value))
      : [];
  if (unstated.length === 0) return;
  warn(
    "accuracy-assumed",
    `--expected-accuracy has none for ${classList(unstated)}, so ${worstAccuracy} was taken, which needs the most points. A share without a class serves all the others, as in 0.8,1=0.7.`,
  );
}

export function warnOfPlan(
  { n, targetSe }: Request,
  { strata, counts, wanted, errors, goals }: Plan,
  warn: Warn,
): void {
  const where = (holds: (count: number, stratum: Plan["strata"][number]) => boolean): Plan["strata"] =>
    strata.filter((stratum, h) => holds(counts[h], stratum));
  const named = (some: Plan["strata"]): string => classList(some.map(({ name }) => name));
  const unsampled = where((count) => count === 0);
  if (unsampled.length) {
    const share = sum(unsampled.map(({ area }) => area)) / sum(strata.map(({ area }) => area));
    warn(
      "unsampled-class",
      `No point was drawn in ${named(unsampled)}, ${formatPercent(share)} of the mapped area. What the map missed there cannot be found, so these points give user's accuracies but no class's area. ${unsampled.some(({ isListed }) => isListed) ? "Add --minimum" : "Leave out --classes"} to sample every class.`,
    );
  }
  const whole = where((count, { pixels }) => count === pixels);
  if (whole.length) {
    const asked =
      wanted === undefined
        ? sum(strata.map(({ name, drawn }, h) => Math.max(counts[h], drawn + (n.named.get(name) ?? 0))))
        : wanted + sum(strata.map(({ drawn }) => drawn));
    const short =
      sum(counts) < asked ? `, so there are ${countOf(sum(counts), "point")} in place of ${asked}` : "";
    warn("class-taken-whole", `Every pixel of ${named(whole)} was taken, and none is drawn twice${short}.`);
  }
  const lone = where((count, { pixels }) => count === 1 && pixels > 1);
  if (lone.length)
    warn(
      "single-point",
      `There is one point in ${named(lone)}, from which no error can be estimated. Ask for two or more.`,
    );
  const few = where((count, { pixels }) => count > 1 && count < Math.min(fewPoints, pixels));
  // A plan for a margin gives a stratum no more points than that needs.
  if (few.length && goals.length === 0) {
    warn(
      "few-points",
      `There are under ${fewPoints} points in ${named(few)}, too few to tell a class's accuracy. If that matters, raise --minimum, or merge rare classes in the map.`,
    );
  }
  for (const goal of goals) {
    if (goal.found || goal.target === undefined || relativeMargin(goal, counts) <= slack * goal.target)
      continue;
    warn(
      "target-missed",
      `Expect a margin of ±${formatPercent(relativeMargin(goal, counts))} for class ${listOf([goal.name])}, not ±${formatPercent(goal.target)}: some strata have too few pixels for more points.`,
    );
  }
  if (targetSe !== undefined && errors.overallAccuracy > slack * targetSe) {
    warn(
      "target-missed",
      `Expect a standard error of ${formatPercent(errors.overallAccuracy, 2)} in overall accuracy, not ${formatPercent(targetSe, 2)}: the size is planned for Neyman's allocation with no minimum. To meet the target, ask for a smaller one, or give a larger --n.`,
    );
  }
}

export function warnOfGround(
  { map }: Ground,
  { mapped }: Scan,
  points: readonly DesignPoint[],
  warn: Warn,
): void {
  const outside = mapped.find((own) => own.class === "outside")?.hectares ?? 0;
  if (outside > 0)
    warn(
      "outside-raster",
      `${map.name} does not cover ${ha(outside)} of the areas. No point can fall there.`,
    );
  const first = new Map(points.map(({ stratum, weight }) => [stratum, weight]));
  const uneven = points.filter(
    ({ stratum, weight }) => Math.abs(Math.log(weight / (first.get(stratum) as number))) > Math.log(slack),
  );
  if (uneven.length === 0) return;
  warn(
    "unequal-weights",
    `So much of ${classList([...new Set(uneven.map(({ stratum }) => stratum))].sort())} was drawn that some pixels were certain, and stand only for their own area. Weights differ there, so estimate with --design: without it, a class's points are taken alike.`,
  );
}
