import type { Options } from "../framework/job.ts";
import { tableOptions, threads } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { classesOption } from "../shared/classes-option.ts";
import { zoneOptions } from "../shared/zone-options.ts";

/** How a map of classes is read. */
export const mapOptions = {
  band: field.integer("the band that holds the classes (default: the first)", 1, 65_535).optional(),
  nodata: field.numbers("VALUES", "pixel values that mean no data, beside those the file names").optional(),
  rasterCrs: field
    .text("CRS", "the coordinate system of the raster, such as EPSG:5070 (default: the file's own)")
    .optional(),
  legend: field.table("a table of class values and names (default: the raster's sidecar)").optional(),
};

export type MapOptions = Options<typeof mapOptions>;

/** How a raster is read and counted. `countZones` obeys them. */
export const countingOptions = {
  rule: field
    .choice(["center", "coverage"], "count the pixels whose centres are inside, or the exact share of each")
    .default("center"),
  ...mapOptions,
  threads,
};

export type CountingOptions = Options<typeof countingOptions>;

export const countOptions = {
  raster: field.raster("the map of classes: a GeoTIFF, or several tiles of one map"),
  zones: field.polygons('the polygons to count in (default: the whole map, as the zone "all")').optional(),
  zoneId: field.column("zones", "the field that names each zone").optional(),
  strata: field.polygons("polygons that divide the zones into strata").optional(),
  stratumId: field.column("strata", "the field that names each stratum").optional(),
  classes: classesOption("the classes to list, by value or by name in the legend (default: all)").optional(),
  ...countingOptions,
  ...zoneOptions("zones"),
  ...zoneOptions("strata"),
  ...tableOptions,
};

export type CountOptions = Options<typeof countOptions>;
