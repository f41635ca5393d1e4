import * as z from "zod";
import type { Options } from "../framework/job.ts";
import { estimators, tableOptions } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { tableOrLayer } from "../framework/schema/table-or-layer.ts";
import { classesOption, countingOptions } from "../land/options.ts";
import { zoneOptions } from "../shared/zone-options.ts";
import { changeOptions } from "../small-area/change/options.ts";
import { estimationOptions, estimatorNames } from "../small-area/options.ts";

export const acreageOptions = {
  raster: field.raster("the map: a GeoTIFF, or several tiles of one map"),
  areas: field.polygons("the counties or other areas to estimate"),
  areaId: field.column("areas", "the field that names each area"),
  areaName: field
    .column("areas", "the field of names to show for the areas, where --area-id is a code")
    .optional(),
  segments: field
    .polygons("the surveyed segments, drawn at random: polygons, or the sheet that draw wrote")
    .optional(),
  y: field.columns(
    ["observations", "segments"],
    "the crop's area found in each segment, in --unit; with --fields, the crop's name",
  ),
  classes: classesOption(
    "the map's classes for the crop, by value or name, or for each of --y, such as corn=1+26,soy=5",
  ).optional(),
  continuous: field.toggle("the map holds amounts, such as the crop's probability, in place of --classes"),
  strata: field
    .polygons("the strata within which the segments were drawn, or the frame that they were drawn from")
    .optional(),
  stratumId: field.column("strata", "the field that names each stratum").optional(),
  drawn: field
    .choice(
      ["list", "by-size"],
      "how segments of unequal size were drawn: with equal chances from a list, or in proportion to size",
    )
    .optional(),
  district: field
    .column("areas", "the field that names each area's district, to estimate districts too")
    .optional(),
  unit: field
    .choice(["hectares", "acres"], "the unit of --y, of other areas given, and of the result")
    .default("hectares"),
  observations: field.table("a table that holds --y, with a row for each segment").optional(),
  segmentId: field
    .column(
      ["segments", "observations"],
      "the field that names each segment, in the polygons and the observations",
    )
    .optional(),
  observationId: field
    .column(
      ["observations", "fields"],
      "the column of the observations or fields that names each segment (default: as --segment-id)",
    )
    .optional(),
  fields: tableOrLayer("the fields found in the segments, a row or a polygon for each").optional(),
  crop: field.column("fields", "the column that names each field's crop").optional(),
  fieldArea: field
    .column(
      "fields",
      "each field's area in its segment, in --unit (default: its polygon's, or the column named as the unit)",
    )
    .optional(),
  observed: field
    .column(["observations", "segments"], "the area of each segment that was observed, in --unit")
    .optional(),
  outOfFold: field
    .columns(
      ["observations", "segments"],
      "for a map trained on the survey: each segment's mapped area by a map that did not see it",
    )
    .optional(),
  segmentSize: field
    .number(
      "AREA",
      "the area of one segment (default: the mean of each stratum's sample)",
      z.number().positive(),
    )
    .optional(),
  frame: field
    .table("the number of segments in each stratum of each area, in place of --segment-size")
    .optional(),
  frameArea: field.column("frame", "the frame's areas (default: as --area-id)").optional(),
  frameStratum: field.column("frame", "the frame's strata (default: as --stratum-id)").optional(),
  frameSize: field.column("frame", "the frame's numbers of segments (default: segments)").optional(),
  ...estimationOptions,
  estimator: estimators([...estimatorNames, "pixel-count", "composite"]),
  ...changeOptions,
  yield: field
    .columns(
      ["observations", "segments"],
      "for each of --y, the yield of a hectare or acre where it was cut, to estimate production",
    )
    .optional(),
  suppressCv: field
    .number(
      "CV",
      "for publication: pool the areas whose CV is over this, such as 0.3",
      z.number().gt(0).max(1),
    )
    .optional(),
  suppressN: field
    .integer("for publication: pool the areas with fewer sampled segments than this")
    .optional(),
  ...countingOptions,
  ...zoneOptions("areas"),
  ...zoneOptions("segments"),
  ...zoneOptions("strata"),
  ...zoneOptions("fields"),
  ...tableOptions,
};

export type AcreageOptions = Options<typeof acreageOptions>;
