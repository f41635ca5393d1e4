import type { MapDetails } from "../land/map.ts";

export type FrameRow = {
  segment: string;
  area: string;
  /** With `--area-name`. */
  areaName?: string | null;
  /** `null` in a frame without strata. */
  stratum: string | null;
  /** Its square, from 1 at the north-west, and that square's centre. */
  row: number;
  col: number;
  lon: number;
  lat: number;
  hectares: number;
  /** The part of `hectares` that is under cloud or off the map. */
  unseenHectares: number;
  /** With `--unit acres`, in which the `mapped_` and `true_` columns then are. */
  acres?: number;
} & Record<`mapped_${string}` | `true_${string}`, number>;

export interface FrameDetails extends MapDetails {
  /** Absent from results that were saved before it could be chosen, which are in hectares. */
  unit?: "hectares" | "acres";
  /** The system in which the segments are squares, and in its units the grid's corner and a square's side. */
  grid: {
    crs: string;
    definition: string;
    west: number;
    north: number;
    side: number;
    rows: number;
    cols: number;
  };
  /** What --breaks divide, such as "the share of classes 1, 5". */
  stratifiedBy: string | null;
  /** The strata that have segments, in order, with what defines each that is not a polygon. */
  stratumMeanings: {
    stratum: string;
    meaning: string | null /** Set by `--own-stratum`. */;
    isOwn?: boolean;
  }[];
}
