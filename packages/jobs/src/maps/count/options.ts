import * as z from "zod";
import type { Options } from "../../framework/job.ts";
import { tableOptions, threads } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { zoneOptions } from "../../shared/zone-options.ts";

/** How a raster is read and counted. `countZones` obeys them, and takes the files from the option `raster`. */
export const countingOptions = {
  rule: field
    .choice(["center", "coverage"], "count the pixels whose centres are inside, or the exact share of each")
    .default("center"),
  band: field.integer("the band that holds the classes (default: the first)", 1, 65_535).optional(),
  nodata: field.numbers("VALUES", "pixel values that mean no data, beside those the file names").optional(),
  rasterCrs: field
    .text("CRS", "the coordinate system of the raster, such as EPSG:5070 (default: the file's own)")
    .optional(),
  legend: field.table("a table of class values and names (default: the raster's sidecar)").optional(),
  threads,
};

export type CountingOptions = Options<typeof countingOptions>;

export const countOptions = {
  raster: field.raster("the map of classes: a GeoTIFF, or several tiles of one map"),
  zones: field.polygons("the polygons to count in"),
  zoneId: field.column("zones", "the field that names each zone"),
  strata: field.polygons("polygons that divide the zones into strata").optional(),
  stratumId: field.column("strata", "the field that names each stratum").optional(),
  classes: field.numbers("VALUES", "the classes to list (default: all)", z.number().int()).optional(),
  ...countingOptions,
  ...zoneOptions("zones"),
  ...zoneOptions("strata"),
  ...tableOptions,
};

export type CountOptions = Options<typeof countOptions>;
