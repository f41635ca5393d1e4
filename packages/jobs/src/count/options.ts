import type { Options } from "../framework/job.ts";
import { tableOptions } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { classesOption, countingOptions } from "../land/options.ts";
import { countedZoneFiles, countedZoneOptions } from "../shared/zone-options.ts";

export const countOptions = {
  raster: field.raster("the map of classes: a GeoTIFF, or several tiles of one map"),
  ...countedZoneOptions,
  classes: classesOption(
    "the classes to list, such as 1,5 or 41..43, or groups, such as corn=1+26,other=* (default: all)",
  ).optional(),
  ...countingOptions,
  ...countedZoneFiles,
  ...tableOptions,
};

export type CountOptions = Options<typeof countOptions>;
