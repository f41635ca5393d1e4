import type { AreaAverage, Outline } from "@areaframe/base";
import type { MapDetails } from "../land/map.ts";
import type { PointDesign } from "../point-design/design.ts";
import type { StratumSummary } from "../shared/strata.ts";

export interface PointRow {
  point: string;
  /** The centre of the pixel, in WGS 84. */
  lon: number;
  lat: number;
  /** The map's class, or its group. */
  stratum: string;
  /** The hectares that the point stands for. */
  weight: number;
}

/** A point for an interpreter, in the layout that Collect Earth Online takes. */
export interface BlindPointRow {
  PLOTID: number;
  LAT: number;
  LON: number;
}

/** One class of the map. An expected error is `null` where a class that it depends on has no point. */
export interface ClassPlan {
  class: string;
  className: string | null;
  pixels: number;
  hectares: number;
  /** The points of all the rounds, and in a later round those that it added. */
  n: number;
  added?: number;
  /** `null` for a stratum of `--borders`, like the errors. */
  expectedAccuracy: number | null;
  /** In a plan for margins: the share of it that the first of their classes is expected to cover. */
  expectedShare?: number;
  /** The standard error to expect of its user's accuracy. */
  accuracySe: number | null;
  /** The standard error to expect of its area, in hectares. */
  areaSe: number | null;
}

/** A class that the sample is planned for. A margin is half the interval, as a share of the estimate. */
export interface MarginPlan {
  class: string;
  className: string | null;
  target: number | null;
  /** Once this round is labelled. */
  expected: number | null;
  /** From the labels so far. The margin is `null` where no point has found the class. */
  estimate?: number;
  margin?: number | null;
  isMet?: boolean;
}

/** What a rehearsal shows of one class, beside the plain design with as many points. */
export interface ClassTrial {
  class: string;
  className: string | null;
  mappedHectares: number;
  /** The mean half-width of the interval, as a share of the true area. */
  margin: number | null;
  plainMargin: number | null;
  /** For a class that the design was planned for: `--target-margin`, or else the margin that it reaches. */
  target: number | null;
  /** The points at which the mean margin is that target; `null` past the limit. */
  pointsNeeded: number | null;
  plainPointsNeeded: number | null;
}

export interface EvaluatePointsDetails {
  baseline: string;
  samples: number;
  points: number;
  classes: ClassTrial[];
  strata: StratumSummary[];
  /** With `--area-id`. */
  averages?: AreaAverage[];
  outlines?: Outline[];
}

export interface DrawPointsDetails extends MapDetails {
  margins?: MarginPlan[];
  classes: ClassPlan[];
  /** The standard error to expect of overall accuracy. */
  overallSe: number | null;
  /** `null` where each class's points were given. */
  allocation: "proportional" | "equal" | "neyman" | null;
  /** The ground that was left out because it has no data or lies off the map. */
  unseenHectares: number;
  /** What `--design` reads. It is absent where the host keeps nothing but the rows. */
  design?: PointDesign;
}
