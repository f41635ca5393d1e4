import type { Options } from "../framework/job.ts";
import { tableOptions } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { countingOptions } from "../land/options.ts";
import { countedZoneFiles, countedZoneOptions } from "../shared/zone-options.ts";

const { nodata, rasterCrs, threads } = countingOptions;

export const averageOptions = {
  raster: field.raster(
    "a continuous raster, such as tree cover or height: a GeoTIFF, or several tiles of one",
  ),
  ...countedZoneOptions,
  rule: field
    .choice(["center", "coverage"], "take the pixels whose centres are inside, or the exact share of each")
    .default("center"),
  band: field.integer("the band that holds the values (default: the first)", 1, 65_535).optional(),
  nodata,
  rasterCrs,
  threads,
  ...countedZoneFiles,
  encoding: tableOptions.encoding,
  missing: tableOptions.missing,
  dropMissing: tableOptions.dropMissing,
};

export type AverageOptions = Options<typeof averageOptions>;
