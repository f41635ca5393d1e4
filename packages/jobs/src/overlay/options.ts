import * as z from "zod";
import type { Options } from "../framework/job.ts";
import { tableOptions, threads } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { namedMaps } from "../framework/schema/named-maps.ts";
import { zoneOptions } from "../shared/zone-options.ts";

const nodataRemedy = "give pixel values or none, each for all layers or for one, such as 0,after=255";

export const overlayOptions = {
  layers: namedMaps(
    "the maps, such as before=2001.tif, after=tiles/*.tif or cover=stack.tif#3; the first gives the grid",
  ),
  class: field
    .texts("'NAME: RULE'", "a class, such as 'loss: before = 2 and after != 2' (default: a from-to table)")
    .optional(),
  areas: field.polygons('the polygons to work in (default: the whole map, as the zone "all")').optional(),
  areaId: field.column("areas", "the field that names each area (default: all are one)").optional(),
  nodata: field
    .numbers(
      "VALUES",
      "further values that mean no data, such as 0 or after=255; none ignores the files' own",
      z.union(
        [z.number(), z.string().regex(/^([^=]+=\s*)?(none|[+-]?\.?\d[\d.e+-]*)$/, nodataRemedy)],
        nodataRemedy,
      ),
    )
    .optional(),
  rasterCrs: field
    .texts("[NAME=]CRS", "the coordinate system of a layer, or of all (default: the files' own)")
    .optional(),
  legend: field
    .table("a table of class values and names, for every layer (default: their sidecars)")
    .optional(),
  threads,
  ...zoneOptions("areas"),
  ...tableOptions,
};

export type OverlayOptions = Options<typeof overlayOptions>;
