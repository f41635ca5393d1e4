import * as z from "zod";
import type { Options } from "../framework/job.ts";
import { tableOptions } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { classesOption, countingOptions } from "../land/options.ts";
import { namedNumbers } from "../shared/named-numbers.ts";
import { zoneOptions } from "../shared/zone-options.ts";

export const frameOptions = {
  raster: field.raster("the map: a GeoTIFF, or several tiles of one map"),
  areas: field.polygons("the counties or other areas to cut into segments"),
  areaId: field.column("areas", "the field that names each area"),
  areaName: field
    .column("areas", "the field of names to show for the areas, where --area-id is a code")
    .optional(),
  segmentSize: field.number("AREA", "the ground area of a square segment, in --unit", z.number().positive()),
  unit: field
    .choice(["hectares", "acres"], "the unit of --segment-size, and of the mapped_ and true_ columns")
    .default("hectares"),
  classes: classesOption("the crops and their classes, such as corn=1+26,soy=5").optional(),
  stratifyBy: classesOption("the classes, or crops, whose share of a segment sets its stratum").optional(),
  breaks: field
    .numbers(
      "SHARES",
      "the shares at which the next stratum starts, such as 0.15,0.5 (with --continuous: means)",
    )
    .optional(),
  strata: field.polygons("polygons that give the strata, in place of --breaks").optional(),
  stratumId: field.column("strata", "the field that names each stratum").optional(),
  ownStratum: namedNumbers(
    "SHARES",
    "rare crops of --classes, each with the share of a segment that puts it in the crop's own stratum, such as alfalfa=0.05",
  ).optional(),
  truth: field.raster("a second map, taken as the ground, for evaluate to try designs on").optional(),
  continuous: field.toggle("the map holds amounts, such as a crop's probability, and not classes"),
  ...countingOptions,
  ...zoneOptions("areas"),
  ...zoneOptions("strata"),
  ...tableOptions,
};

export type FrameOptions = Options<typeof frameOptions>;
