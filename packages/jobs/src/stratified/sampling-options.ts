/** The options of the jobs that take samples: `draw` and `evaluate`. */
import { stratifiedEstimators } from "@areaframe/core/stratified/estimators";
import * as z from "zod";
import type { Options } from "../framework/job.ts";
import {
  drawSeed,
  estimators,
  interval,
  simulationOptions,
  tableOptions,
} from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { tableOrLayer } from "../framework/schema/table-or-layer.ts";
import { namesOf } from "../shared/choose-estimators.ts";
import { allocationOption, collapseStrata, n } from "../shared/options.ts";

export const defaultTargetCv = 0.05;

/** How a sample is taken from the rows of the input option `of`. */
function samplingOptions(of: string) {
  return {
    stratum: field.column(of, "each unit's stratum (default: one stratum)").optional(),
    n,
    allocation: allocationOption,
    selection: field
      .choice(
        ["simple", "systematic", "balanced"],
        "in each stratum: at random, evenly spaced rows, or spread evenly over the ground",
      )
      .default("simple"),
    orderBy: field
      .column(of, "for systematic selection, the numbers to sort by (default: the order of the rows)")
      .optional(),
    lon: field
      .column(of, "for balanced selection, the longitude or easting (default: lon, x or col)")
      .optional(),
    lat: field
      .column(of, "for balanced selection, the latitude or northing (default: lat, y or row)")
      .optional(),
  };
}

export const samplingNeeds = { lon: ["lat"], lat: ["lon"] };

export type SamplingOptions = Options<ReturnType<typeof samplingOptions>>;

export const evaluateOptions = {
  population: field.table("every unit of a known population, one a row"),
  y: field.columns("population", "the items to estimate"),
  x: field.column("population", "an auxiliary known for every unit, such as mapped pixels").optional(),
  ...samplingOptions("population"),
  targetCv: field
    .number(
      "CV",
      `the CV to find sample sizes for, as a fraction (default: ${defaultTargetCv})`,
      z.number().gt(0).lt(1),
    )
    .optional(),
  estimator: estimators(namesOf(stratifiedEstimators)),
  collapseStrata,
  interval,
  ...simulationOptions,
  ...tableOptions,
};

export type EvaluateOptions = Options<typeof evaluateOptions>;

export const drawOptions = {
  frame: tableOrLayer("the units to draw from: a table with one a row, or a layer of polygons"),
  ...samplingOptions("frame"),
  n: n.optional(),
  previous: tableOrLayer("last year's sheet, to rotate: its sizes are the default of --n").optional(),
  keep: field
    .number(
      "SHARE",
      "the share of --previous to keep, the newest first, such as 0.8",
      z.number().min(0).max(1),
    )
    .optional(),
  x: field.column("frame", "for --allocation neyman, a value that varies as the item does").optional(),
  seed: drawSeed,
  ...tableOptions,
};

export type DrawOptions = Options<typeof drawOptions>;
