import {
  classLabel,
  countOf,
  type EstimateRow,
  formatNumber,
  formatPercent,
  isUnmapped,
  listOf,
  quote,
  type Warn,
} from "@areaframe/base";
import { shareOf } from "@areaframe/core/map-accuracy";
import { estimateFlags, sum } from "@areaframe/core/statistics";
import { classList } from "../land/classes.ts";
import { topUpCommand } from "../point-design/commands.ts";
import { derivedFlags } from "../shared/derived/flags.ts";
import { isMissingMark, missingRemedy } from "../shared/missing-marks.ts";
import { strataNamed } from "../shared/strata.ts";
import { type AssessedMap, slightShare, unsampledStrata } from "./assess.ts";
import { enoughPoints } from "./join-design.ts";
import type { EstimateOptions } from "./options.ts";
import type { LabelledSample } from "./read-sample.ts";
import type { MapAccuracyDetails } from "./results.ts";

export const flagsOfEstimate: Record<string, string> = {
  ...estimateFlags,
  "map-only": "This is the mapped area. It has no standard error, and the map's mistakes bias it.",
  "unsampled-class": "No point was drawn in this map class, so its true area is unknown.",
  "excludes-unsampled-classes":
    "This leaves out the land of map classes or strata without points, so it may be too low.",
  "not-mapped": "The frame gives this class no area: only the points found it.",
  "collapsed-strata": "Map classes with one point share a neighbour's variance, so the error is rough.",
  "may-be-hidden": "A limit rests on a large stratum in which no point found much of this class or change.",
  "limit-assumed": "A limit rests on the share that --at-most declares, which the sample cannot check.",
  ...derivedFlags,
  "weak-map": "The map may miss over half of this class, so its county figures are not fit to publish.",
  "no-own-points":
    "No point lies in this area. Any estimate rests on the map and on the other areas' points.",
  "mostly-unsampled":
    "Most of this figure lies in strata in which nothing of the area was sampled, so it rests on the map and the other areas.",
  "exceeds-land":
    "A few heavy points put this estimate above all the land of its area. The limits are cut to that land.",
  "no-sampled-land": "None of this area lies in a stratum that has points.",
  "excludes-unmapped-land": "Part of this area lies on nodata or off the map, and is left out.",
  "interval-below-zero": "The interval reaches below zero: too few points found this class to trust it.",
};

export const flagsOfAccuracies: Record<string, string> = {
  "no-points": "No point was drawn in this map class.",
  "no-map": "No map was set beside the labels, so there are no accuracies.",
  "no-variance": "One point gives no standard error.",
  "stratum-not-a-class":
    "The map's class is not known in a stratum that is no class. Give the map as --raster.",
  "not-found": "No point was truly of this class.",
  "zero-variance": "The points all agree, so the estimated error is zero. The true error is not.",
};

/** Warns of every class or stratum that is on one side only. */
export function checkClasses(input: LabelledSample, warn: Warn): void {
  const { classes, strata, sample, mapped, unit, unmapped, sampleFile, frameFile } = input;
  const { areas, points, cells, strataAreClasses } = sample;
  const named = (names: string[]): string =>
    strataAreClasses ? `map ${classList(names)}` : strataNamed(names);
  const kind = strataAreClasses ? "class" : "stratum";
  const whole = sum(areas) + sum(unmapped.map(({ area }) => area));
  const extent = (area: number): string =>
    `${formatNumber(area)} ${unit}, ${formatNumber((100 * area) / whole, 2)}% of the frame`;
  for (const { class: name, area } of unmapped) {
    warn(
      "unmapped-area",
      `${frameFile}: ${quote(name)} (${extent(area)}) has no class and no points, so the estimates leave it out.`,
    );
  }
  const unsampled = unsampledStrata(input);
  if (unsampled.length) {
    const which = named(unsampled.map((item) => item.class));
    const left = extent(sum(unsampled.map(({ area }) => area)));
    warn(
      "unsampled-class",
      `${sampleFile} has no points in ${which} (${left}). The estimates leave that land out, so any class may be larger by up to that much. Add points there, or merge such a ${kind} with another in both files.`,
    );
  }
  const weightless = strata.filter((_, h) => areas[h] === 0 && points[h] > 0);
  if (weightless.length) {
    const lost = countOf(sum(points.filter((_, h) => areas[h] === 0)), "point");
    warn(
      "points-without-area",
      `${frameFile} gives no area to ${named(weightless)}, so the estimates ignore ${lost} of ${sampleFile}. Check the labels, and that the frame lists every ${strataAreClasses ? "class of the map" : kind}.`,
    );
  }
  warnOfUnnamedClasses(input, warn);
  const onMap = new Set(cells.map((cell) => cell.mapped));
  const referenceOnly = classes.filter(
    (_, k) => !mapped?.[k] && !onMap.has(k) && cells.some((cell) => shareOf(cell, k) > 0),
  );
  if (referenceOnly.length && input.judgesMap && !cells[0].mappedShares) {
    const [source, caution] = strataAreClasses
      ? [frameFile, " If the map does show it, its area is missing and the estimates are too low."]
      : ["the map", ""];
    const mark = referenceOnly.find((name) => isMissingMark(name) || /^(-\d+|99|255)$/.test(name));
    warn(
      "not-mapped",
      `${sampleFile} has reference ${classList(referenceOnly)}, to which ${source} gives no area. Each is estimated as a class of its own. ${mark ? `${missingRemedy(mark)} ` : ""}If it is misspelt or means another class, say so with --labels.${caution}`,
    );
  }
}

/** Labels of another column or another legend would leave a mapped class with an area of zero. */
function warnOfUnnamedClasses(
  { classes, classNames, sample: { cells }, sampleFile }: LabelledSample,
  warn: Warn,
): void {
  const unnamed = classes.filter(
    (_, k) =>
      cells.every((cell) => shareOf(cell, k) === 0) &&
      sum(cells.map(({ mapped, count }) => (mapped === k ? count : 0))) >= enoughPoints,
  );
  if (unnamed.length === 0) return;
  const which = classList(unnamed.map((name) => classLabel(name, classNames.get(name))));
  warn(
    "not-found",
    `No label in ${sampleFile} names ${which}, which the map shows at many points, so the estimate is zero. Check that --reference is the right column, and say with --labels if the labels use other names.`,
  );
}

/** Further classes share one warning. */
const mostHiddenWarnings = 3;

/** Warns of the classes whose upper limits rest on strata where they were not found, the largest first. */
export function warnOfHiddenClasses(
  { classes, classNames, strata, hidden, assessment, drawn }: AssessedMap,
  { interval }: EstimateOptions,
  rows: readonly EstimateRow[],
  warn: Warn,
): void {
  const affected = [...classes.keys()]
    .filter((k) =>
      rows.some(({ variable, flags }) => variable === classes[k] && flags.includes("may-be-hidden")),
    )
    .sort((a, b) => assessment.areas[b].estimate - assessment.areas[a].estimate);
  const labelOf = (k: number): string => classLabel(classes[k], classNames.get(classes[k]));
  const pointsFor = (k: number): number => sum(hidden[k].map(({ more }) => more));
  const [limit, omits] =
    interval === "textbook" ? ["robust upper limit", "textbook interval"] : ["upper limit", "standard error"];
  for (const k of affected.slice(0, mostHiddenWarnings)) {
    const needed = hidden[k];
    const each = needed
      .slice(0, 5)
      .map(({ stratum, more }) => `${formatNumber(more)} in ${quote(strata[stratum])}`);
    const split = needed.length > 1 ? ` (${each.join(", ")}${needed.length > each.length ? ", …" : ""})` : "";
    const where = strataNamed(needed.map(({ stratum }) => strata[stratum]));
    warn(
      "may-be-hidden",
      `The ${limit} of class ${quote(labelOf(k))} rests on ${where}, where no point found it, but much could lie between the points. The ${omits} leaves that out. ${countOf(pointsFor(k), "more point")} there${split} would halve the distance to the limit, if they too found none.${drawn ? ` Draw them with: ${topUpCommand(drawn.design, ["--add", String(needed.map(({ stratum, more }) => `${strata[stratum]}=${more}`))])}` : " For a sample of draw points, add them with its --design and --add: a second draw may repeat points."}`,
    );
  }
  const others = affected.slice(mostHiddenWarnings);
  if (others.length)
    warn(
      "may-be-hidden",
      `Strata in which no point found them also set the upper limits of ${countOf(others.length, "more class", "more classes")}: ${listOf(others.map(labelOf))}. In the result's details, pointsToHalve gives the points that each needs.`,
    );
}

export function warnOfCounties({ counties = [], classes, weak, assessment }: AssessedMap, warn: Warn): void {
  const partial = counties
    .filter(({ unmapped, counted }) => unmapped > slightShare * counted)
    .map(({ name }) => name);
  if (partial.length)
    warn(
      "areas-partly-mapped",
      `Some of ${listOf(partial)} lies on nodata or off the map. The figures are for the mapped part alone.`,
      partial,
    );
  if (weak.length === 0) return;
  const found = weak.slice(0, 5).map((k) => {
    const { estimate, limits } = assessment.producersAccuracy[k];
    const range = `${formatPercent(limits.lower, 0)} to ${formatPercent(limits.upper, 0)}`;
    return `${quote(classes[k])} (${estimate > 0 ? `it finds ${range}` : "no point shows that it finds any"})`;
  });
  const rest = weak.length > found.length ? ` and ${weak.length - found.length} more` : "";
  warn(
    "weak-map",
    `The map may miss over half of ${weak.length > 1 ? "classes" : "class"} ${found.join(", ")}${rest}. Neither it nor a county's few points can say where the rest lies, so do not publish those county figures: use the whole region's, or draw many more points.`,
  );
}

export function warnOfZeroErrors(
  estimated: EstimateRow[],
  details: MapAccuracyDetails,
  classNames: ReadonlyMap<string, string>,
  warn: Warn,
): void {
  const certain = estimated
    .filter(({ se }) => se === 0)
    .map(({ variable }) => classLabel(variable, classNames.get(variable)));
  if (certain.length) {
    warn(
      "zero-variance",
      `The area of ${classList(certain)} has a standard error of zero, only because the points of each map class agree on it. The true error is not zero: more points may find mistakes.`,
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
      `An accuracy of ${classList(perfect.map((item) => classLabel(item.class, classNames.get(item.class))))} has a standard error of zero, only because its points all agree. The true error is not zero.`,
    );
  }
}
