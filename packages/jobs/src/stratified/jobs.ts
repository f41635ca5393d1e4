import { type EstimateRow, estimateRows, evaluationRows, unitRows, unitsDrawn } from "@areaframe/base";
import type { Cell } from "@areaframe/tables";
import type { Job } from "../framework/job.ts";
import { derivedMethods, derivedNeeds } from "../shared/derived/options.ts";
import { drawRehearsed } from "../shared/survey-leads.ts";
import { drawLeads } from "./leads.ts";
import { estimateOptions } from "./options.ts";
import type { DrawDetails, EstimateDetails, EvaluateDetails, StratifiedEvaluateRow } from "./results.ts";
import { drawOptions, evaluateOptions, samplingNeeds } from "./sampling-options.ts";

const method =
  "Units are drawn at random within strata, and each stands for its stratum's unsampled units. The ratio and regression estimators use an auxiliary whose total is known (Cochran 1977). Weighted totals take the linearized variance between clusters within strata. Unless the textbook's were asked for, intervals use Satterthwaite's degrees of freedom and reach further on the side of any skew, and the regression's variance is the jackknife's.";

export const estimateStratified: Job<typeof estimateOptions, EstimateRow, EstimateDetails> = {
  name: "estimate stratified",
  kind: "estimate",
  rows: estimateRows,
  confidential: [],
  order: 50,
  summary: "estimate totals from a simple, stratified, weighted or clustered sample",
  description:
    "Expands a sample to its region, and with --area to each domain. With auxiliaries whose totals are known, " +
    "such as the pixels that a map gives the crop, it adds ratio, regression and calibrated estimators, whose " +
    "errors are often far smaller. The strata's sizes come from --population-size, --weight or --frame. " +
    "Weights may be unequal, and rows may be drawn in clusters.",
  method,
  methodWith: derivedMethods,
  argument: "sample",
  options: estimateOptions,
  usual: [
    "y",
    "stratum",
    "frame",
    "frameSize",
    "populationSize",
    "weight",
    "cluster",
    "area",
    "x",
    "dates",
    "derive",
  ],
  needs: {
    frameStratum: ["frame", "stratum"],
    frameSize: ["frame"],
    frameTotal: ["frame", "x"],
    frameMean: ["frame", "frameSize", "x"],
    areaName: ["area"],
    xTotal: ["x"],
    classes: ["frame", "segmentSize", "x"],
    segmentSize: ["frame", "classes"],
    postStratum: ["postFrame"],
    postFrame: ["postStratum"],
    ...derivedNeeds,
  },
  examples: [
    {
      title: "A region's corn from 90 segments and a map",
      options: {
        sample: "examples/stratified/sample.csv",
        stratum: "stratum",
        y: "corn",
        x: "corn_pixels",
        frame: "examples/stratified/strata.csv",
        frameSize: "segments",
        frameTotal: "corn_pixels",
      },
    },
    {
      title: "The same, with the output of count as the frame",
      options: {
        sample: "examples/stratified/sample.csv",
        stratum: "stratum",
        y: "corn",
        x: "corn_pixels",
        frame: "examples/stratified/counts.csv",
        classes: 1,
        segmentSize: 225,
      },
    },
    {
      title: "Two crops from the sample's weights alone",
      options: {
        sample: "examples/stratified/sample.csv",
        stratum: "stratum",
        y: "corn,soybeans",
        weight: "weight",
      },
    },
    {
      title: "Each district's land cover, from weighted points in plots",
      options: {
        sample: "examples/stratified/points.csv",
        stratum: "stratum",
        cluster: "plot",
        weight: "hectares",
        y: "cover",
        area: "district",
      },
    },
  ],
  load: () => import("./estimate.ts"),
};

export const evaluateStratified: Job<typeof evaluateOptions, StratifiedEvaluateRow, EvaluateDetails> = {
  name: "evaluate stratified",
  kind: "evaluate",
  rows: evaluationRows,
  confidential: [],
  order: 60,
  summary: "try a stratified design on a known population, and find the sample size it needs",
  description:
    "Gives each estimator's bias, variance and CV, how often its intervals hold the truth, and the sample " +
    "size that reaches a target CV. It lists every possible sample where they are few, and otherwise checks " +
    "the closed forms by simulation. Efficiency is relative to expansion.",
  method,
  next: "draw stratified takes the sample.",
  argument: "population",
  options: evaluateOptions,
  usual: ["x", "stratum", "targetCv", "allocation", "selection", "replicates", "seed"],
  needs: samplingNeeds,
  leads: [drawRehearsed],
  examples: [
    {
      title: "What the map is worth, and how many segments a CV of 2% needs",
      options: {
        population: "examples/stratified/population.csv",
        stratum: "stratum",
        y: "corn",
        x: "corn_pixels",
        n: "90",
        targetCv: 0.02,
      },
    },
  ],
  load: () => import("./evaluate.ts"),
};

export const drawStratified: Job<typeof drawOptions, Record<string, Cell>, DrawDetails> = {
  name: "draw stratified",
  kind: "draw",
  rows: unitRows,
  confidential: [unitsDrawn],
  order: 70,
  summary: "draw a stratified random, systematic or spatially balanced sample",
  description:
    "Draws units without replacement from each stratum of a frame, with proportional, Neyman or given " +
    "allocation. It writes the drawn rows with their weights. With the observations filled in, they are a " +
    "sample for estimate stratified. From a frame of polygons, they can also be saved as GeoJSON or KML. " +
    "With --previous it keeps part of last year's sample, and replaces the rest.",
  method:
    "Within a stratum every unit had the same chance, and a drawn unit's weight is the number of units that it stands for. The selection is simple random, systematic from a random start, or balanced by the local pivotal method (Grafström, Lundström and Schelin 2012), as the options say. A rotation keeps the newest units of the last sample, and refills at random from outside it.",
  argument: "frame",
  options: drawOptions,
  usual: ["stratum", "n", "allocation", "selection", "x", "previous", "keep", "seed"],
  needs: { ...samplingNeeds, previous: ["keep"], keep: ["previous"], allocation: ["n"] },
  hasShapes: true,
  leads: drawLeads,
  examples: [
    {
      title: "Draw 90 segments, more of them where the mapped corn varies most",
      options: {
        frame: "examples/stratified/population.csv",
        stratum: "stratum",
        n: "90",
        allocation: "neyman",
        x: "corn_pixels",
        seed: 1,
      },
    },
    {
      title: "Draw 60 plots of a grid, spread evenly over it",
      options: { frame: "examples/adaptive/population.csv", n: "60", selection: "balanced", seed: 1 },
    },
  ],
  load: () => import("./draw.ts"),
};
