/** How many points each stratum gets. */
import { countOf, listOf } from "@areaframe/base";
import {
  allocatePoints,
  type ExpectedErrors,
  expectedErrors,
  leastPoints,
  plannedSize,
} from "@areaframe/core/point-plan";
import { sum } from "@areaframe/core/statistics";
import { usageError } from "../framework/usage.ts";
import type { LandClass } from "./classes.ts";
import type { Ground } from "./ground.ts";
import { countsForTargets, countsForTotal, type Goal, goalsOf, steeredCounts } from "./margins.ts";
import type { Evidence } from "./read-labels.ts";
import { type Request, usualMinimum } from "./read-request.ts";
import type { Stratum } from "./strata.ts";

export interface Plan {
  strata: Stratum[];
  /** Of all the rounds. */
  counts: number[];
  /** The points that were asked for or planned in this round, before minimums and the map's size bounded them. */
  wanted?: number;
  errors: ExpectedErrors;
  /** The classes whose margins it was planned for. */
  goals: Goal[];
}

function givenCounts({ n, sizeOption, minimum = 0 }: Request, strata: Stratum[]): number[] {
  const names = strata.map(({ name }) => name);
  if (!names.some((name) => n.named.has(name)))
    throw usageError(sizeOption, `names no class that the map has. Its classes are ${listOf(names, 20)}.`);
  return strata.map(({ name, pixels, drawn, isListed }) =>
    Math.min(pixels, Math.max(isListed ? minimum : 0, drawn + (n.named.get(name) ?? 0))),
  );
}

/** A planned size rises to what the minimums need. A given one is never passed, and may fall short of the usual minimum. */
function sharedCounts(wanted: number, request: Request, all: Stratum[], goal?: Goal): number[] {
  const { allocation, sizeOption, targetSe } = request;
  const strata = all.filter(({ isListed }) => isListed);
  if (strata.length === 0)
    throw usageError(
      "classes",
      `names no class that the map has. Its classes are ${listOf(
        all.map(({ name }) => name),
        20,
      )}.`,
    );
  const before = sum(strata.map(({ drawn }) => drawn));
  const { minimum = goal ? leastPoints : before ? 0 : targetSe === undefined ? 1 : usualMinimum } = request;
  const floors = strata.map(({ pixels, drawn }) => Math.max(drawn, Math.min(minimum, pixels)));
  const least = sum(floors) - before;
  if (wanted < least && targetSe === undefined) {
    const classes = goal
      ? countOf(strata.length, "stratum", "strata")
      : countOf(strata.length, "class", "classes");
    const remedy = request.minimum || goal ? "lower --minimum" : "leave classes out with --nodata";
    throw usageError(
      sizeOption,
      `is ${wanted}, but ${classes} with ${countOf(minimum, "point")} each need ${least}${before ? " more" : ""}. Ask for more, or ${remedy}.`,
    );
  }
  const total = Math.min(before + Math.max(wanted, least), sum(strata.map(({ pixels }) => pixels)));
  const counts = goal
    ? countsForTotal(goal, total, floors, strata)
    : allocatePoints(total, strata, allocation, floors);
  return all.map((stratum) => counts[strata.indexOf(stratum)] ?? stratum.drawn);
}

export function planPoints(
  request: Request,
  strata: Stratum[],
  classes: LandClass[],
  ground: Ground,
  evidence?: Evidence,
): Plan {
  const { n, targetSe, isAllocated } = request;
  const goals = goalsOf(request, strata, classes, ground, evidence);
  const listed = strata.filter(({ isListed }) => isListed);
  const wanted = targetSe === undefined ? n.plain : plannedSize(listed, targetSe);
  const hasTargets = goals.some(({ target }) => target !== undefined);
  if (hasTargets && listed.length < strata.length)
    throw usageError(
      "classes",
      "leaves classes without points, and a margin needs them in all. Leave it out, or add other=*.",
    );
  const counts = evidence
    ? steeredCounts(goals, strata, evidence, request, ground)
    : hasTargets
      ? countsForTargets(goals, strata, request, ground)
      : wanted === undefined
        ? givenCounts(request, strata)
        : sharedCounts(wanted, request, strata, isAllocated ? undefined : goals[0]);
  return { strata, counts, wanted, errors: expectedErrors(strata, counts), goals };
}
