import { countOptions } from "../count/options.ts";
import type { Options } from "../framework/job.ts";
import { tableOptions } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { zoneOptions } from "../shared/zone-options.ts";

const { zoneId, strata, stratumId, nodata, rasterCrs, threads } = countOptions;

export const averageOptions = {
  raster: field.raster(
    "a continuous raster, such as tree cover or height: a GeoTIFF, or several tiles of one",
  ),
  zones: field
    .polygons('the polygons to average in (default: the whole raster, as the zone "all")')
    .optional(),
  zoneId,
  strata,
  stratumId,
  rule: field
    .choice(["center", "coverage"], "take the pixels whose centres are inside, or the exact share of each")
    .default("center"),
  band: field.integer("the band that holds the values (default: the first)", 1, 65_535).optional(),
  nodata,
  rasterCrs,
  threads,
  ...zoneOptions("zones"),
  ...zoneOptions("strata"),
  encoding: tableOptions.encoding,
};

export type AverageOptions = Options<typeof averageOptions>;
