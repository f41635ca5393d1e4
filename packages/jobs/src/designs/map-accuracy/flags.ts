import {
  countOf,
  type EstimateRow,
  formatNumber,
  isUnmapped,
  listOf,
  quote,
  type Warn,
} from "@areaframe/base";
import { type MorePoints, shareOf } from "@areaframe/core/map-accuracy";
import { estimateFlags, sum } from "@areaframe/core/statistics";
import { strataNamed } from "../../shared/strata.ts";
import type { LabelledMatrix } from "./read-sample.ts";
import type { MapAccuracyDetails } from "./results.ts";

export const flagsOfEstimate: Record<string, string> = {
  ...estimateFlags,
  "map-only": "This is the mapped area. It has no standard error, and the map's mistakes bias it.",
  "unsampled-class": "No point was drawn in this map class, so its true area is unknown.",
  "excludes-unsampled-classes":
    "This leaves out the land of map classes without points, so it may be too low.",
  "not-mapped": "The frame gives this class no area: only the points found it.",
  "collapsed-strata": "Map classes with one point share a neighbour's variance, so the error is rough.",
  "may-be-hidden": "The upper limit rests on a large stratum in which no point found this class.",
  "interval-below-zero": "The interval reaches below zero: too few points found this class to trust it.",
};

export const flagsOfAccuracies: Record<string, string> = {
  "no-points": "No point was drawn in this map class.",
  "no-variance": "One point gives no standard error.",
  "not-found": "No point was truly of this class.",
  "zero-variance": "The points all agree, so the estimated error is zero. The true error is not.",
};

function classesNamed(names: readonly string[]): string {
  return `${names.length === 1 ? "class" : "classes"} ${listOf(names)}`;
}

/** Warns of every class that is on one side only, and returns the mapped classes that have no points. */
export function checkClasses(input: LabelledMatrix, warn: Warn): MapAccuracyDetails["excludedAreas"] {
  const { classes, matrix, unit, unmapped, sampleFile, frameFile } = input;
  const { areas, points } = matrix;
  const whole = sum(areas) + sum(unmapped.map(({ area }) => area));
  const extent = (area: number): string =>
    `${formatNumber(area)} ${unit}, ${formatNumber((100 * area) / whole, 2)}% of the frame`;
  for (const { class: name, area } of unmapped) {
    warn(
      "unmapped-area",
      `${frameFile}: ${quote(name)} (${extent(area)}) has no class and no points, so the estimates leave it out.`,
    );
  }
  const unsampled = classes.flatMap((name, k) =>
    areas[k] > 0 && points[k] === 0 ? { class: name, area: areas[k] } : [],
  );
  if (unsampled.length) {
    const which = classesNamed(unsampled.map((item) => item.class));
    const left = extent(sum(unsampled.map(({ area }) => area)));
    warn(
      "unsampled-class",
      `${sampleFile} has no points in map ${which} (${left}). The estimates leave that land out, so any class may be larger by up to that much. Add points there, or merge such a class with another in both files.`,
    );
  }
  const weightless = classes.filter((_, k) => areas[k] === 0 && points[k] > 0);
  if (weightless.length) {
    const lost = countOf(sum(points.filter((_, k) => areas[k] === 0)), "point");
    warn(
      "points-without-area",
      `${frameFile} gives no area to map ${classesNamed(weightless)}, so the estimates ignore ${lost} of ${sampleFile}. Check the labels, and that the frame lists every class of the map.`,
    );
  }
  const referenceOnly = classes.filter(
    (_, k) => areas[k] === 0 && points[k] === 0 && matrix.cells.some((cell) => shareOf(cell, k) > 0),
  );
  if (referenceOnly.length) {
    warn(
      "not-mapped",
      `${sampleFile} has reference ${classesNamed(referenceOnly)}, to which ${frameFile} gives no area. Each is estimated as a class of its own. If it is misspelt, correct it; if the map does show it, the frame is incomplete and the estimates are too low.`,
    );
  }
  return unsampled;
}

/** For a class whose upper limit rests on strata where it was not found. */
export function warnOfHiddenClass(
  name: string,
  needed: readonly MorePoints[],
  strata: readonly string[],
  warn: Warn,
): void {
  if (needed.length === 0) return;
  const total = sum(needed.map(({ more }) => more));
  const each = needed
    .slice(0, 5)
    .map(({ stratum, more }) => `${formatNumber(more)} in ${quote(strata[stratum])}`);
  const split = needed.length > 1 ? ` (${each.join(", ")}${needed.length > each.length ? ", …" : ""})` : "";
  const where = strataNamed(needed.map(({ stratum }) => strata[stratum]));
  warn(
    "may-be-hidden",
    `The upper limit of class ${quote(name)} rests on ${where}, where no point found it, but much could lie between the points. The standard error leaves that out. Another ${countOf(total, "point")} there${split} would halve the distance to the limit, if they too found none.`,
  );
}

export function warnOfZeroErrors(estimated: EstimateRow[], details: MapAccuracyDetails, warn: Warn): void {
  const certain = estimated.filter(({ se }) => se === 0).map(({ variable }) => variable);
  if (certain.length) {
    warn(
      "zero-variance",
      `The area of ${classesNamed(certain)} has a standard error of zero, only because the points of each map class agree on it. The true error is not zero: more points may find mistakes.`,
    );
  }
  const perfect = details.classAccuracy
    .filter((item) => !isUnmapped(item.class))
    .filter(
      (item) =>
        item.usersAccuracy.se === 0 ||
        (item.producersAccuracy.se === 0 && item.producersAccuracy.estimate !== 0),
    );
  if (perfect.length) {
    warn(
      "zero-variance",
      `An accuracy of ${classesNamed(perfect.map((item) => item.class))} has a standard error of zero, only because its points all agree. The true error is not zero.`,
    );
  }
}
