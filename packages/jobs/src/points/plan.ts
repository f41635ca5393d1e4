/** How many points each stratum gets. */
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
import type { PointDesign } from "../point-design/design.ts";
import { type ClassStratum, strataOfClasses } from "../point-design/strata.ts";
import type { Ground } from "./ground.ts";
import type { Mapped } from "./read-map.ts";
import { type Request, usualMinimum, worstAccuracy } from "./read-request.ts";

export interface Stratum extends ClassStratum, PointStratum {
  /** Its points in earlier rounds. */
  drawn: number;
}

export interface Plan {
  strata: Stratum[];
  /** Of all the rounds. */
  counts: number[];
  /** The points that were asked for or planned in this round, before minimums and the map's size bounded them. */
  wanted?: number;
  errors: ExpectedErrors;
}

export function strataOf(
  { classes, map }: Ground,
  mapped: Mapped,
  { accuracies }: Request,
  earlier?: PointDesign,
): Stratum[] {
  const landOf = new Map(mapped.map((own) => [own.class, own]));
  const drawn = new Map<string, number>();
  for (const { stratum } of earlier?.points ?? []) drawn.set(stratum, (drawn.get(stratum) ?? 0) + 1);
  return strataOfClasses(classes, map.legend, [...landOf.keys()]).map((stratum) => ({
    ...stratum,
    pixels: sum(stratum.classes.map((value) => landOf.get(value)?.pixels ?? 0)),
    area: sum(stratum.classes.map((value) => landOf.get(value)?.hectares ?? 0)),
    accuracy: accuracies.named.get(stratum.name) ?? accuracies.plain ?? worstAccuracy,
    drawn: drawn.get(stratum.name) ?? 0,
  }));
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
function sharedCounts(wanted: number, request: Request, all: Stratum[]): number[] {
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
  const { minimum = before ? 0 : targetSe === undefined ? 1 : usualMinimum } = request;
  const floors = strata.map(({ pixels, drawn }) => Math.max(drawn, Math.min(minimum, pixels)));
  const least = sum(floors) - before;
  if (wanted < least && targetSe === undefined) {
    const classes = countOf(strata.length, "class", "classes");
    const remedy = request.minimum ? "lower --minimum" : "leave classes out with --nodata";
    throw usageError(
      sizeOption,
      `is ${wanted}, but ${classes} with ${countOf(minimum, "point")} each need ${least}${before ? " more" : ""}. Ask for more, or ${remedy}.`,
    );
  }
  const total = Math.min(before + Math.max(wanted, least), sum(strata.map(({ pixels }) => pixels)));
  const counts = allocatePoints(total, strata, allocation, floors);
  return all.map((stratum) => counts[strata.indexOf(stratum)] ?? stratum.drawn);
}

export function planPoints(request: Request, strata: Stratum[]): Plan {
  const { n, targetSe } = request;
  const wanted =
    targetSe === undefined
      ? n.plain
      : plannedSize(
          strata.filter(({ isListed }) => isListed),
          targetSe,
        );
  const counts = wanted === undefined ? givenCounts(request, strata) : sharedCounts(wanted, request, strata);
  return { strata, counts, wanted, errors: expectedErrors(strata, counts) };
}
