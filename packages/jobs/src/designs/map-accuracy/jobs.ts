import type { EstimateRow } from "@areaframe/base";
import type { Job } from "../../framework/job.ts";
import { confidence, estimators, tableOptions } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { collapseStrata } from "../../shared/options.ts";

const options = {
  sample: field.table("the reference points, one a row"),
  map: field.column("sample", "the class that the map gives each point"),
  reference: field.column("sample", "each point's true class"),
  frame: field.table("the mapped area of each class, such as the output of count"),
  frameClass: field.column("frame", "the frame's class (default: class, or else as --map)").optional(),
  frameSize: field
    .column("frame", "the frame's area, whose unit the answer takes (default: hectares)")
    .optional(),
  unit: field.choice(["hectares", "acres"], "the unit of the answer, for a frame in hectares").optional(),
  estimator: estimators(["stratified", "pixel-count"]),
  collapseStrata,
  statistic: field
    .choice(["total", "mean"], "report each class's area, or its share of the region")
    .default("total"),
  confidence,
  ...tableOptions,
};

/** `variable` is the class's code. `className` is there if the frame names some class. */
export type MapAccuracyRow = EstimateRow & { className?: string | null };

/** A share between 0 and 1, with its interval cut to that range. Where a figure is null, `flags` says why. */
export type Accuracy = {
  estimate: number | null;
  se: number | null;
  lower: number | null;
  upper: number | null;
  flags: string[];
};

export type MapAccuracyDetails = {
  /** The unit of the rows: "hectares", "acres", the name of the frame's column, or "shares of the region". */
  unit: string;
  /** The area that the estimates cover, and what they leave out, in the unit of the frame or of `--unit`. */
  regionArea: number;
  excludedAreas: { class: string; area: number }[];
  /** Rows are map classes and columns reference classes, both in the order of `classes`. */
  errorMatrix: { classes: string[]; counts: number[][]; proportions: (number | null)[][] };
  overallAccuracy: Accuracy;
  classAccuracy: { class: string; usersAccuracy: Accuracy; producersAccuracy: Accuracy }[];
  /** The meaning of each flag of the accuracies. */
  accuracyFlags: Record<string, string>;
};

export const estimateMapAccuracy: Job<typeof options, MapAccuracyRow, MapAccuracyDetails> = {
  name: "estimate map-accuracy",
  order: 80,
  summary: "correct a map's class areas with reference points, and give its accuracy",
  description:
    "From points drawn at random within the map's classes, estimates each class's true area with its error, " +
    "beside the mapped area. The details hold the error matrix and the overall, user's and producer's " +
    "accuracies. The output of count serves as the frame with no further options.",
  argument: "sample",
  options,
  examples: [
    {
      title: "Four land-cover classes from 300 points",
      options: {
        sample: "examples/map-accuracy/points.csv",
        map: "map",
        reference: "reference",
        frame: "examples/map-accuracy/counts.csv",
      },
    },
  ],
  load: () => import("./estimate.ts"),
};
