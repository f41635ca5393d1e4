import type { MapDetails } from "../land/map.ts";
import type { PointDesign } from "../point-design/design.ts";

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
  expectedAccuracy: number;
  /** The standard error to expect of its user's accuracy. */
  accuracySe: number | null;
  /** The standard error to expect of its area, in hectares. */
  areaSe: number | null;
}

export interface DrawPointsDetails extends MapDetails {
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
