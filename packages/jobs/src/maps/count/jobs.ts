import type { CountRow } from "@areaframe/base";
import * as z from "zod";
import type { Job } from "../../framework/job.ts";
import { tableOptions } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { strataNeeds, zoneOptions } from "../../shared/zone-options.ts";
import { countingOptions } from "./count-options.ts";

export interface CountDetails {
  raster: {
    width: number;
    height: number;
    /** The name of its coordinate system. */
    crs: string;
    /** The ground area of a pixel, or `null` where it varies from place to place. */
    pixelHectares: number | null;
  };
}

const countOptions = {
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

const counties = {
  raster: "examples/count/map.tif",
  zones: "examples/count/counties.geojson",
  zoneId: "name",
};

export const count: Job<typeof countOptions, CountRow, CountDetails> = {
  name: "count",
  order: 20,
  summary: "count a map's pixels and hectares by zone, stratum and class",
  description:
    "Counts the pixels of each class of a map in each polygon, and their area on the ground. Pixels without data and off the map are listed as the classes nodata and outside. Saved with --out, the result is a frame for estimate.",
  argument: "raster",
  options: countOptions,
  needs: { ...strataNeeds, dropMissing: ["legend"], sheet: ["legend"], decimal: ["legend"] },
  examples: [
    { title: "Every class of a simulated map, by county", options: counties },
    {
      title: "Wheat by county and stratum, with the exact share of each border pixel",
      options: {
        ...counties,
        strata: "examples/count/strata.geojson",
        stratumId: "stratum",
        classes: [24],
        rule: "coverage",
        legend: "examples/count/legend.csv",
      },
    },
  ],
  load: () => import("./count.ts"),
};
