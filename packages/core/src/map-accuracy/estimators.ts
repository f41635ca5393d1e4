/** The table of the design's estimators of a class's area. */
import type { Assessment, Figure } from "./assessment.ts";
import type { ErrorMatrix } from "./error-matrix.ts";

/** An area, and the points that it rests on. */
export type ClassArea = Figure & { n: number };

export interface MapAccuracyEntry {
  area(matrix: ErrorMatrix, assessment: Assessment, k: number): ClassArea;
  /** What the area comes from: the reference points, or the map alone. */
  needs: "points" | "map";
  /** `estimate` recommends the lowest of those asked for. */
  preference: number;
}

function stratifiedArea({ areas, points }: ErrorMatrix, assessment: Assessment, k: number): ClassArea {
  const n = points.reduce((total, count, mapped) => total + (areas[mapped] > 0 ? count : 0), 0);
  return { ...assessment.areas[k], n };
}

function mappedArea({ areas, points }: ErrorMatrix, _: Assessment, k: number): ClassArea {
  return { estimate: areas[k], variance: Number.NaN, degreesOfFreedom: 0, n: points[k] };
}

/** In the order of a class's rows. */
export const mapAccuracyEstimators = {
  stratified: { area: stratifiedArea, needs: "points", preference: 1 },
  "pixel-count": { area: mappedArea, needs: "map", preference: 2 },
} satisfies Record<string, MapAccuracyEntry>;

export type MapAccuracyEstimator = keyof typeof mapAccuracyEstimators;
