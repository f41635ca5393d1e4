import { mapAccuracyEstimators } from "@areaframe/core/map-accuracy/estimators";
import type { Options } from "../../framework/job.ts";
import { confidence, estimators, interval, tableOptions } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { namesOf } from "../../shared/choose-estimators.ts";
import { collapseStrata } from "../../shared/options.ts";

export const estimateOptions = {
  sample: field.table("the reference points, one a row"),
  map: field.column("sample", "the class that the map gives each point"),
  reference: field.column("sample", "each point's true class"),
  frame: field.table("the mapped area of each class, such as the output of count"),
  frameClass: field.column("frame", "the frame's class (default: class, or else as --map)").optional(),
  frameSize: field
    .column("frame", "the frame's area, whose unit the answer takes (default: hectares)")
    .optional(),
  unit: field.choice(["hectares", "acres"], "the unit of the answer, for a frame in hectares").optional(),
  estimator: estimators(namesOf(mapAccuracyEstimators)),
  collapseStrata,
  statistic: field
    .choice(["total", "mean"], "report each class's area, or its share of the region")
    .default("total"),
  interval,
  confidence,
  ...tableOptions,
};

export type EstimateOptions = Options<typeof estimateOptions>;
