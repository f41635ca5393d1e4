import type { EvaluateRow } from "@areaframe/base";
import type { Job, Options } from "../../framework/job.ts";
import { simulationOptions, tableOptions } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { collapseStrata, n } from "../../shared/options.ts";
import type { EvaluateDetails } from "./evaluate.ts";
import { estimationOptions, mapNeeds, mapOptions } from "./options.ts";

const options = {
  population: field.table("every segment of a known population, one a row"),
  area: field.column("population", "the area of each segment, such as its county"),
  stratum: field.column("population", "the stratum of each segment").optional(),
  y: field.columns("population", "what is on the ground"),
  x: field.columns("population", "the auxiliaries, such as the pixels mapped as the crop"),
  n,
  estimator: estimationOptions.estimator,
  variance: estimationOptions.variance,
  collapseStrata,
  ...simulationOptions,
  ...mapOptions,
  ...tableOptions,
};

export type EvaluateOptions = Options<typeof options>;

export const evaluateSmallArea: Job<typeof options, EvaluateRow, EvaluateDetails> = {
  name: "evaluate small-area",
  order: 40,
  summary: "try the small-area estimators on a known population, and see which to use",
  description:
    "Draws many stratified random samples from a population whose truth is known. For each area and estimator it gives the bias, the root MSE, and how wide the intervals are and how often they hold the truth. Bias and variance are exact for direct and the four 1978 estimators. Efficiency is relative to direct.",
  argument: "population",
  options,
  needs: mapNeeds,
  examples: [
    {
      title: "Which estimator suits 60 segments in twelve simulated counties",
      options: {
        population: "examples/small-area/population.csv",
        area: "county",
        stratum: "stratum",
        y: "wheat",
        x: "wheat_pixels",
        n: "11=30,12=20,20=10",
      },
    },
  ],
  load: () => import("./evaluate.ts"),
};
