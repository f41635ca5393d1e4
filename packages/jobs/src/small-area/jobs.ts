import { type EstimateRow, type EvaluateRow, estimateRows, evaluationRows } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { mapNeeds } from "../shared/outline-options.ts";
import type { Mapped } from "../shared/outlines.ts";
import { drawRehearsed } from "../shared/survey-leads.ts";
import { changeMethod, keptReports } from "./change/options.ts";
import type { ChangeDetails } from "./change/results.ts";
import { smallAreaMethod } from "./method.ts";
import { estimateOptions, evaluateOptions } from "./options.ts";
import type { EvaluateDetails, SmallAreaDetails } from "./results.ts";

export const estimateSmallArea: Job<
  typeof estimateOptions,
  EstimateRow,
  SmallAreaDetails & Mapped & ChangeDetails
> = {
  name: "estimate small-area",
  kind: "estimate",
  rows: estimateRows,
  confidential: [keptReports],
  order: 30,
  summary: "estimate each county or district from a regional survey and a map",
  description:
    "Estimates a total for each small area, sampled or not, and for the whole region. It needs a stratified random sample of segments, each with what was found on the ground and what the map shows, and a frame that gives the map's figures for every area. It leads with hierarchical, whose intervals hold on average over the areas, though not in each.",
  method: smallAreaMethod,
  methodWith: { previous: changeMethod },
  argument: "sample",
  options: estimateOptions,
  usual: ["stratum", "frameSize", "frameMean", "frameTotal", "district", "estimator"],
  needs: {
    benchmarkSe: ["benchmark"],
    frameStratum: ["stratum"],
    classes: ["segmentSize"],
    ...mapNeeds,
  },
  examples: [
    {
      title: "Wheat in twelve simulated counties",
      options: {
        sample: "examples/small-area/sample.csv",
        area: "county",
        stratum: "stratum",
        y: "wheat",
        x: "wheat_pixels",
        frame: "examples/small-area/frame.csv",
        frameSize: "segments",
        frameMean: "mean_wheat_pixels",
      },
    },
  ],
  load: () => import("./estimate.ts"),
};

export const evaluateSmallArea: Job<typeof evaluateOptions, EvaluateRow, EvaluateDetails> = {
  name: "evaluate small-area",
  kind: "evaluate",
  rows: evaluationRows,
  confidential: [],
  order: 40,
  summary: "try the small-area estimators on a known population, and see which to use",
  description:
    "Draws many stratified random samples from a population whose truth is known. For each area and estimator it gives the bias, the root MSE, and how wide the intervals are and how often they hold the truth. Bias and variance are exact for direct and the four 1978 estimators. Efficiency is relative to direct.",
  method: smallAreaMethod,
  next: "draw stratified takes the sample.",
  argument: "population",
  options: evaluateOptions,
  usual: ["stratum", "district", "replicates", "seed"],
  needs: mapNeeds,
  leads: [drawRehearsed],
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
