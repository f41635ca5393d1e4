/** The options of every job that estimates small areas. */

import { smallAreaEstimators } from "@areaframe/core/small-area/estimators";
import * as z from "zod";
import type { Options } from "../framework/job.ts";
import {
  confidence,
  estimators,
  interval,
  simulationOptions,
  statistic,
  tableOptions,
} from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { namesOf } from "../shared/choose-estimators.ts";
import { benchmarkOptions, collapseStrata, countedFrameOptions, n } from "../shared/options.ts";
import { mapOptions } from "../shared/outline-options.ts";
import { changeOptions } from "./change/options.ts";

export const estimatorNames = namesOf(smallAreaEstimators);

const variance = field
  .choice(["design", "1978"], "the variance of synthetic, ratio, separate and combined")
  .default("design");

export const estimationOptions = {
  estimator: estimators(estimatorNames),
  variance,
  ...benchmarkOptions,
  collapseStrata: field.toggle("let a stratum with one sampled segment, or none, borrow from a neighbour"),
  confidence,
  interval,
};

export type EstimationOptions = Options<typeof estimationOptions> & {
  statistic?: "total" | "mean";
  /** The unit of y, where that is an area of land. */
  unit?: "hectares" | "acres";
};

export const estimateOptions = {
  sample: field.table("the sampled segments, one a row"),
  area: field.column("sample", "the area of each segment, such as its county"),
  stratum: field.column("sample", "the stratum of each segment").optional(),
  y: field.columns("sample", "what was observed on the ground"),
  x: field.columns("sample", "the auxiliaries, such as the pixels mapped as the crop"),
  frame: field.table("the region, with a row for each stratum's part of each area; or what count wrote"),
  frameArea: field.column("frame", "the frame's areas (default: as --area; zone with --classes)").optional(),
  frameStratum: field
    .column("frame", "the frame's strata (default: as --stratum; stratum with --classes)")
    .optional(),
  frameSize: field
    .column("frame", "the number of segments in each row (not for a table of segments that frame wrote)")
    .optional(),
  frameMean: field.columns("frame", "the mean a segment of each --x").optional(),
  frameTotal: field
    .columns("frame", "the total of each --x (with --classes: pixels, or hectares)")
    .optional(),
  ...countedFrameOptions,
  segmentSize: field
    .number(
      "HECTARES",
      "the ground area of one segment, which keeps limits within the land (needed with --classes)",
      z.number().positive(),
    )
    .optional(),
  district: field
    .column(["frame", "areas", "sample"], "each area's district, to estimate districts too")
    .optional(),
  ...estimationOptions,
  estimator: estimators([...estimatorNames, "composite"]),
  segmentId: field
    .column("sample", "the name of each segment, for --keep-reports and --previous (default: segment)")
    .optional(),
  ...changeOptions,
  statistic,
  ...mapOptions,
  ...tableOptions,
};

export type EstimateOptions = Options<typeof estimateOptions>;

export const evaluateOptions = {
  population: field.table("every segment of a known population, one a row"),
  area: field.column("population", "the area of each segment, such as its county"),
  stratum: field.column("population", "the stratum of each segment").optional(),
  y: field.columns("population", "what is on the ground"),
  x: field.columns("population", "the auxiliaries, such as the pixels mapped as the crop"),
  district: field.column("population", "each area's district, to estimate districts too").optional(),
  n,
  interval,
  estimator: estimationOptions.estimator,
  variance: estimationOptions.variance,
  collapseStrata,
  ...simulationOptions,
  ...mapOptions,
  ...tableOptions,
};

export type EvaluateOptions = Options<typeof evaluateOptions>;
