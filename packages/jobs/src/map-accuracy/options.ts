import { mapAccuracyEstimators } from "@areaframe/core/map-accuracy/estimators";
import * as z from "zod";
import type { Options } from "../framework/job.ts";
import { confidence, estimators, interval, tableOptions, threads } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { tables } from "../framework/schema/tables.ts";
import { classesOption, mapOptions } from "../land/options.ts";
import { namesOf } from "../shared/choose-estimators.ts";
import { derivedNeeds, derivedOptions } from "../shared/derived/options.ts";
import { collapseStrata } from "../shared/options.ts";
import { zoneOptions } from "../shared/zone-options.ts";

/** "Crop=1,Other=0", or `{ Crop: 1, Other: 0 }`. */
type LabelClasses = string | Record<string, string | number>;

const labels: z.ZodType<LabelClasses, LabelClasses> = field.expression(
  "PAIRS",
  "the class that each label means, such as Crop=1,Other=0",
  z.union(
    [z.string(), z.record(z.string(), z.union([z.string(), z.number()]))],
    "give each label and its class, such as Crop=1,Other=0",
  ),
);

/** "loss=0.001", or `{ loss: 0.001 }`. */
type ClassShares = string | Record<string, number>;

const atMost: z.ZodType<ClassShares, ClassShares> = field.expression(
  "PAIRS",
  "the most that you know a class to cover of a stratum where no point found it, such as loss=0.001",
  z.union([z.string(), z.record(z.string(), z.number())], "give a class and a share, such as loss=0.001"),
);

export const estimateOptions = {
  sample: tables("the reference points: tables with a row for each label, or layers of points"),
  reference: field.column("sample", "each point's true class").optional(),
  design: field
    .result("the .design.json that draw points saved, which gives the strata and their areas")
    .optional(),
  raster: field
    .raster("the map, to read at each point and to count; with --design, any map to judge")
    .optional(),
  map: field.column("sample", "the class that the map gives each point").optional(),
  frame: field.table("the area of each map class or stratum, such as the output of count").optional(),
  labels: labels.optional(),
  classes: classesOption(
    "classes to merge, in the map and the labels alike, such as forest=41..43,other=*",
  ).optional(),
  continuous: field.toggle("read the labels and the map as shares of a pixel, from 0 to 1"),
  count: field
    .column("sample", "the points that each row stands for, where rows are an error matrix")
    .optional(),
  ...derivedOptions,
  atMost: atMost.optional(),
  areas: field
    .polygons("the areas to estimate, or without --design those within which the points were drawn")
    .optional(),
  areaId: field.column("areas", "the field that names each area, for estimates of each").optional(),
  areaName: field
    .column("areas", "the field of names to show for the areas, where --area-id is a code")
    .optional(),
  district: field
    .column("areas", "the field that names each area's district, to estimate districts too")
    .optional(),
  stratum: field.column("sample", "each point's stratum, if the strata are not the map's classes").optional(),
  strataRaster: field
    .raster("the map within whose classes the points were drawn, if it is another")
    .optional(),
  point: field
    .column("sample", "what names each point, where one has several labels (default: plotid or point)")
    .optional(),
  disputes: field
    .choice(["majority", "share"], "where a point's labels differ: take the commonest, or a share of each")
    .default("majority"),
  lon: field.column("sample", "each point's longitude (default: lon, longitude or the like)").optional(),
  lat: field.column("sample", "each point's latitude (default: lat, latitude or the like)").optional(),
  frameClass: field.column("frame", "the frame's class (default: class, or else as --map)").optional(),
  frameStratum: field.column("frame", "the frame's stratum (default: as --stratum)").optional(),
  frameSize: field
    .column("frame", "the frame's area, whose unit the answer takes (default: hectares, or else pixels)")
    .optional(),
  unit: field
    .choice(["hectares", "acres"], "the unit of the answer, for a raster or a frame in hectares")
    .optional(),
  estimator: estimators(namesOf(mapAccuracyEstimators)),
  collapseStrata,
  statistic: field
    .choice(["total", "mean"], "report each class's area, or its share of the land")
    .default("total"),
  interval,
  confidence,
  ...mapOptions,
  threads,
  ...zoneOptions("sample"),
  ...zoneOptions("areas"),
  ...tableOptions,
};

export const estimateNeeds = {
  lon: ["lat"],
  lat: ["lon"],
  areaId: ["areas"],
  areaName: ["areas", "areaId"],
  district: ["areas", "areaId"],
  areasCrs: ["areas"],
  areasLayer: ["areas"],
  frameClass: ["frame"],
  frameSize: ["frame"],
  frameStratum: ["frame", "stratum"],
  band: ["raster"],
  nodata: ["raster"],
  rasterCrs: ["raster"],
  ...derivedNeeds,
};

export type GivenEstimateOptions = Options<typeof estimateOptions>;

/** With `--dates`, `reference` is the last of them. */
export type EstimateOptions = GivenEstimateOptions & { reference: string };
