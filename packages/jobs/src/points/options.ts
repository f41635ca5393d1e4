import * as z from "zod";
import type { Options } from "../framework/job.ts";
import {
  confidence,
  drawSeed,
  simulationOptions,
  tableOptions,
  threads,
} from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { tables } from "../framework/schema/tables.ts";
import { classesOption, mapOptions } from "../land/options.ts";
import { estimateOptions } from "../map-accuracy/options.ts";
import { zoneOptions } from "../shared/zone-options.ts";

/** One number, or one for each class as "1=100,5=50" or `{ 1: 100, 5: 50 }`. */
export type ByClass = number | string | Record<string, number>;

function byClass(placeholder: string, description: string, remedy: string): z.ZodType<ByClass, ByClass> {
  const forms = z.union([z.number(), z.string(), z.record(z.string(), z.number())], remedy);
  return field.expression(placeholder, description, forms);
}

export const mostPoints = 100_000;

const { reference, labels, point } = estimateOptions;
const labelPairs = z.union([z.string(), z.record(z.string(), z.union([z.string(), z.number()]))]);

/** What sizes and shapes a first round. */
const designOptions = {
  raster: field.raster("the map whose classes are the strata: a GeoTIFF, or several tiles of one map"),
  n: byClass(
    "SIZE",
    "the points to draw: a total, or a number for each class, such as 1=100,5=50",
    "give a total, such as 500, or a number for each class, such as 1=100,5=50",
  ).optional(),
  targetMargin: byClass(
    "SHARE",
    "in place of --n: the half-width wanted of a class's interval, as a share of its area, such as loss=0.2",
    "give a class and a share, such as loss=0.2",
  ).optional(),
  borders: classesOption(
    "one class along whose borders to lay the strata, which often saves points",
  ).optional(),
  targetSe: field
    .number(
      "SE",
      "in place of --n: the standard error wanted for overall accuracy, such as 0.01",
      z.number().gt(0).lt(0.5),
    )
    .optional(),
  expectedAccuracy: byClass(
    "SHARE",
    "the user's accuracy expected of every class, or of each, such as 1=0.7,5=0.9 (default with --n: 0.8)",
    "give a share, such as 0.8, or one for each class, such as 1=0.7,5=0.9",
  ).optional(),
  allocation: field
    .choice(
      ["proportional", "equal", "neyman"],
      "how a total is shared among classes (default: proportional; neyman with --target-se)",
    )
    .optional(),
  minimum: field.integer("the fewest points in a class (default: 2)", 1, mostPoints).optional(),
  areas: field.polygons("polygons to draw within (default: the whole map)").optional(),
  classes: classesOption(
    "groups of classes to draw as one, such as forest=41..43,other=* (default: each class)",
  ).optional(),
  confidence,
};

const readingOptions = { ...mapOptions, threads, ...zoneOptions("areas"), ...tableOptions };

export const drawPointsOptions = {
  ...designOptions,
  design: field.result("to add points to an earlier draw: the .design.json that it saved").optional(),
  add: byClass(
    "SIZE",
    "with --design: the points to add, as a total or for each stratum, such as 1=100,5=50",
    "give a total, such as 200, or a number for each stratum, such as 1=100,5=50",
  ).optional(),
  sample: tables(
    "with --design and --target-margin: the labels so far, which steer the next round",
  ).optional(),
  reference,
  labels,
  point,
  blind: field.toggle(
    "leave out the map's class: give PLOTID, LAT and LON, as Collect Earth Online takes them",
  ),
  seed: drawSeed,
  ...readingOptions,
};

export const evaluatePointsOptions = {
  ...designOptions,
  truth: field.raster("a second map, on any grid, that is taken as the ground"),
  labels: field
    .expression(
      "PAIRS",
      "the map's class that a value of --truth means, such as 33=1 (default: the same value)",
      labelPairs,
    )
    .optional(),
  areaId: field.column("areas", "the field that names each area, to try the estimates of each").optional(),
  ...simulationOptions,
  ...readingOptions,
};

export type EvaluatePointsOptions = Options<typeof evaluatePointsOptions>;

/** What a draw and its rehearsal have in common. */
export type PlanningOptions = Options<typeof designOptions & typeof readingOptions> &
  Partial<DrawPointsOptions>;

export type DrawPointsOptions = Options<typeof drawPointsOptions>;
