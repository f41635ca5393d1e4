import type { Warn } from "@areaframe/base";
import type { Crs } from "../crs/crs.ts";
import type { LayerLimits } from "./limits.ts";
import type { PolygonSet } from "./polygon-set.ts";

/** Polygon features with their attributes and coordinate system. */
export interface Layer {
  /** What messages call it: the file, or the option that held GeoJSON. */
  name: string;
  polygons: PolygonSet;
  /** The attributes of each feature. */
  records: object[];
  crs: Crs;
  /** The features whose longitudes jumped across the antimeridian, and which were cut along it. */
  cutAtAntimeridian: number[];
}

export interface LayerOptions extends LayerLimits {
  warn: Warn;
  /** The option that gave the file, such as "zones". Messages point to its companions `zonesCrs` and `zonesLayer`. */
  option: string;
  /** Overrides the file's own coordinate system. */
  crs?: string;
  /** The layer to read in a GeoPackage or zip. */
  layer?: string;
  /** Whether only the attributes are wanted, so that any layer will do. */
  isTable?: boolean;
  /** Whether the features are points or small plots. A point is kept as a ring of one vertex. */
  holdsPoints?: boolean;
  /** The encoding of a .dbf that does not name its own, or of text that is not UTF-8. */
  encoding?: string;
}

/** What the reader of a format finds. */
export interface RawLayer extends Omit<Layer, "crs" | "cutAtAntimeridian"> {
  /** The ways in which the file states its system, best first; none if it is silent. */
  statedCrs: string[];
  /** Whether the format means longitude and latitude by its silence. */
  defaultsToDegrees?: boolean;
}

/** What is read of a format that is turned into GeoJSON's features. */
export interface Features extends Pick<RawLayer, "statedCrs" | "defaultsToDegrees"> {
  features: { type: "Feature"; properties: object; geometry: object | null }[];
}
