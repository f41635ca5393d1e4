import type { MapDetails } from "../land/map.ts";

export interface AverageRow {
  zone: string;
  stratum: string | null;
  /** The pixels with data, and their ground area. */
  pixels: number;
  hectares: number;
  mean: number | null;
  minimum: number | null;
  maximum: number | null;
  /** The ground without data or off the raster. */
  unseenHectares: number;
  flags: string[];
}

export interface AverageDetails extends MapDetails {
  /** The band's unit, where the file names one. */
  unit?: string;
}
