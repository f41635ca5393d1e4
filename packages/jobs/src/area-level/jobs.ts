import { type EstimateRow, estimateRows } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { mapNeeds } from "../shared/outline-options.ts";
import { estimateOptions } from "./options.ts";
import type { AreaLevelDetails } from "./results.ts";

export const estimateAreaLevel: Job<typeof estimateOptions, EstimateRow, AreaLevelDetails> = {
  name: "estimate area-level",
  kind: "estimate",
  rows: estimateRows,
  confidential: [],
  order: 45,
  summary: "sharpen published county estimates with a map, without the plots",
  description:
    "Fits the Fay-Herriot model to each area's direct estimate and its standard error. Each estimate is drawn towards what the covariates predict, the more so the larger its error, and an area with no estimate is predicted. It reads a table of areas, or what estimate stratified --area wrote with what count wrote as --frame. If you hold the segments themselves, estimate small-area does better.",
  method:
    "Each area's direct estimate is drawn toward a regression on the covariates, the more so the larger its standard error (Fay and Herriot 1979). The variance between areas is found by REML, and the intervals allow for its uncertainty. Where sample sizes are known, the standard errors are first smoothed across areas. Totals are then scaled to add up to the survey's own total, or else to the sum of the direct estimates, since the model alone runs low where errors grow with the figures.",
  argument: "sample",
  options: estimateOptions,
  usual: ["area", "y", "se", "x", "group", "size", "sampleSize", "frame"],
  needs: { frameArea: ["frame"], classes: ["frame"], benchmarkSe: ["benchmark"], ...mapNeeds },
  examples: [
    {
      title: "Wheat in thirty simulated counties, three of them unpublished",
      options: {
        sample: "examples/area-level/counties.csv",
        area: "county",
        y: "wheat",
        se: "wheat_se",
        x: "mapped_wheat",
        size: "hectares",
        group: "district",
      },
    },
  ],
  load: () => import("./estimate.ts"),
};
