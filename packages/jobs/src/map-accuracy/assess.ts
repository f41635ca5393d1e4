/** What the points say of the map, as figures. Every later stage reads this and changes nothing. */
import { isUnmapped } from "@areaframe/base";
import {
  type Assessment,
  assessMap,
  type Design,
  designOf,
  gridSize,
  type MorePoints,
  pointsToHalveMargin,
} from "@areaframe/core/map-accuracy";
import type { JobContext } from "../framework/context.ts";
import { varianceGroups } from "../shared/variance-groups.ts";
import type { EstimateOptions } from "./options.ts";
import type { LabelledSample } from "./read-sample.ts";
import type { MapAccuracyDetails } from "./results.ts";

export interface AssessedMap extends LabelledSample {
  unsampled: MapAccuracyDetails["excludedAreas"];
  design: Design;
  assessment: Assessment;
  /** The classes in which some point lies, on the map or in truth. */
  seen: number[];
  /** For each class, the points that would halve its upper margin, if that rests on strata where it was not found. */
  hidden: MorePoints[][];
  /** The classes of which the map finds too little for the counties' figures. */
  weak: number[];
}

/** Of a county's land, what may lie on nodata or off the map without a flag. */
export const slightShare = 0.01;

/** The strata that have area but no points. */
export function unsampledStrata({ strata, sample }: LabelledSample): MapAccuracyDetails["excludedAreas"] {
  const { areas, points } = sample;
  return strata.flatMap((name, h) =>
    areas[h] > 0 && points[h] === 0 ? { class: name, area: areas[h] } : [],
  );
}

/** The strata that have both area and points, in the groups that share a variance. */
function groupStrata(
  { sampleFile, strata, pixels, sample }: LabelledSample,
  collapse: boolean,
  { warn }: JobContext,
): number[][] {
  const sampled = [...strata.keys()].filter((h) => sample.areas[h] > 0 && sample.points[h] > 0);
  const design = {
    file: sampleFile,
    names: sampled.map((h) => strata[h]),
    sizes: sampled.map((h) => (pixels[h] === 1 ? 1 : Infinity)),
    sampleSizes: sampled.map((h) => sample.points[h]),
  };
  return varianceGroups(design, collapse, warn).map((group) => group.map((h) => sampled[h]));
}

/** Where the map may find less than this share of a class, most of it may lie where the map cannot place it. */
const leastFound = 0.5;

export function assess(labelled: LabelledSample, options: EstimateOptions, context: JobContext): AssessedMap {
  const { sample, classes, counties } = labelled;
  const design = designOf(sample, groupStrata(labelled, options.collapseStrata, context));
  const inCells = new Set(
    sample.cells.flatMap(({ mapped, labels }) => [mapped, ...labels.map(({ reference }) => reference)]),
  );
  const seen = [...classes.keys()].filter((k) => inCells.has(k));
  if (counties)
    context.spend(
      (counties.length + 2 * (labelled.districts?.names.length ?? 0)) *
        seen.length *
        design.groups.length *
        (gridSize / 4),
      "Give fewer areas, or merge some classes.",
    );
  const assessment = assessMap(sample, design, options.confidence);
  const isLand = (k: number): boolean =>
    inCells.has(k) && !isUnmapped(classes[k]) && assessment.areas[k].estimate >= 0;
  return {
    ...labelled,
    unsampled: unsampledStrata(labelled),
    design,
    assessment,
    seen,
    hidden: classes.map((_, k) =>
      isLand(k) ? pointsToHalveMargin(sample, design, k, options.confidence) : [],
    ),
    weak:
      counties && labelled.judgesMap
        ? seen.filter((k) => isLand(k) && !(assessment.producersAccuracy[k].limits.lower >= leastFound))
        : [],
  };
}
