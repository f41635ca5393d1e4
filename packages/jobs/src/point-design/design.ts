/** The design of a sample of points: all that `draw points` knew, for the estimate and for later rounds. */
import { sha256 } from "../framework/digest.ts";
import type { MapOptions } from "../land/options.ts";

/** The version of `details.design`. Raise it only with a migration in `readDesign`. */
export const designFormat = 1;

export interface DesignPoint {
  /** 1, 2, … through all the rounds. */
  id: number;
  /** The centre of its pixel, in WGS 84. */
  lon: number;
  lat: number;
  stratum: string;
  mapClass: string;
  round: number;
  /** The hectares that it stands for, among the points of all the rounds. */
  weight: number;
}

export interface DesignMap extends Pick<MapOptions, "band" | "nodata" | "rasterCrs"> {
  /** As the draw was given them. */
  paths: string[];
  /** Of each file, in ascending order. None if the draw was saved before there were design files. */
  sha256: string[];
}

export interface DesignBoundaries {
  path: string;
  crs?: string;
  layer?: string;
  /** Of the polygons and their system, so that the file's attributes may change. */
  sha256: string | null;
}

export interface Land {
  pixels: number;
  hectares: number;
}

/** The class whose borders the strata follow, and the other classes that each have a far stratum. */
export interface Borders {
  class: string;
  values: string[];
  far: { class: string; values: string[] }[];
}

export interface PointDesign {
  format: number;
  seed: number;
  blind: boolean;
  /** How the first round's total was shared, if it was. */
  allocation: "proportional" | "equal" | "neyman" | null;
  map: DesignMap;
  areas: DesignBoundaries | null;
  /** `--classes`, where groups of the map's classes are the strata. */
  classes: (number | string)[] | null;
  borders?: Borders;
  legend: Record<string, string>;
  /** The land of each class of the map, with "nodata" and "outside". */
  mapped: ({ class: string } & Land)[];
  strata: ({ stratum: string } & Land)[];
  /** `extends` names the design that a round was added to. A `steered` round was sized from the labels before it. */
  rounds: { points: number; extends: string | null; steered?: boolean }[];
  points: DesignPoint[];
  /** See `checksumOf`. */
  sha256: string;
}

function withSortedKeys(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/**
 * Shows whether a saved draw is as it was written, however its JSON has been laid out since. It covers the design and
 * whatever else in the result restates it. Saved designs hold this digest, so how it is made may never change.
 */
export function checksumOf(design: object, rows: readonly unknown[], classes: unknown): Promise<string> {
  return sha256(JSON.stringify([{ ...design, sha256: null }, rows, classes], withSortedKeys));
}
