/** The table of the design's estimators of a class's area. */
import type { Assessment } from "./assessment.ts";
import type { Limits } from "./limits.ts";
import { type PointSample, weightedPoints } from "./sample.ts";
import type { Figure } from "./totals.ts";

/** An area, and the points that it rests on. */
export type ClassArea = Figure & { n: number; limits?: Limits };

export interface MapAccuracyEntry {
  area(sample: PointSample, assessment: Assessment, k: number): ClassArea;
  /** What the area comes from: the reference points, or the map alone. */
  needs: "points" | "map";
  /** `estimate` recommends the lowest of those asked for. */
  preference: number;
}

function stratifiedArea(sample: PointSample, assessment: Assessment, k: number): ClassArea {
  return { ...assessment.areas[k], n: weightedPoints(sample) };
}

function mappedArea({ areas, points }: PointSample, _: Assessment, k: number): ClassArea {
  return { estimate: areas[k], variance: Number.NaN, degreesOfFreedom: 0, n: points[k] };
}

/** In the order of a class's rows. */
export const mapAccuracyEstimators = {
  stratified: { area: stratifiedArea, needs: "points", preference: 1 },
  "pixel-count": { area: mappedArea, needs: "map", preference: 2 },
} satisfies Record<string, MapAccuracyEntry>;

export type MapAccuracyEstimator = keyof typeof mapAccuracyEstimators;
