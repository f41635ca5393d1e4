/** How many points each class gets. */
import { countOf, listOf } from "@areaframe/base";
import {
  allocatePoints,
  type ExpectedErrors,
  expectedErrors,
  type PointStratum,
  plannedSize,
} from "@areaframe/core/point-plan";
import { sum } from "@areaframe/core/statistics";
import { usageError } from "../framework/usage.ts";
import type { MappedClass } from "./read-map.ts";
import { type Request, usualMinimum, worstAccuracy } from "./read-request.ts";

export interface Plan {
  strata: (MappedClass & PointStratum)[];
  counts: number[];
  /** The total that was given or planned, before minimums and the map's size bounded it. */
  wanted?: number;
  errors: ExpectedErrors;
}

function givenCounts({ n, minimum = 0 }: Request, strata: Plan["strata"]): number[] {
  if (!strata.some(({ value }) => n.named.has(value))) {
    const found = listOf(
      strata.map(({ value }) => value),
      20,
    );
    throw usageError("n", `names no class that the map has. Its classes are ${found}.`);
  }
  return strata.map(({ value, pixels }) => Math.min(pixels, Math.max(minimum, n.named.get(value) ?? 0)));
}

/** A planned size rises to what the minimums need. A given one is never passed, and may fall short of the usual minimum. */
function sharedCounts(wanted: number, request: Request, strata: Plan["strata"]): number[] {
  const { minimum = request.targetSe === undefined ? 1 : usualMinimum, allocation } = request;
  const least = sum(strata.map(({ pixels }) => Math.min(minimum, pixels)));
  if (wanted < least && request.targetSe === undefined) {
    const classes = countOf(strata.length, "class", "classes");
    const remedy = request.minimum ? "lower --minimum" : "leave classes out with --nodata";
    throw usageError(
      "n",
      `is ${wanted}, but ${classes} with ${countOf(minimum, "point")} each need ${least}. Ask for more, or ${remedy}.`,
    );
  }
  const total = Math.min(Math.max(wanted, least), sum(strata.map(({ pixels }) => pixels)));
  return allocatePoints(total, strata, allocation, minimum);
}

export function planPoints(request: Request, classes: MappedClass[]): Plan {
  const { n, targetSe, accuracies } = request;
  const strata = classes.map((mapped) => ({
    ...mapped,
    accuracy: accuracies.named.get(mapped.value) ?? accuracies.plain ?? worstAccuracy,
  }));
  const wanted = targetSe === undefined ? n.plain : plannedSize(strata, targetSe);
  const counts = wanted === undefined ? givenCounts(request, strata) : sharedCounts(wanted, request, strata);
  return { strata, counts, wanted, errors: expectedErrors(strata, counts) };
}
