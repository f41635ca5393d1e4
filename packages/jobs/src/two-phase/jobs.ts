import {
  type EstimateRow,
  type EvaluateRow,
  estimateRows,
  evaluationRows,
  unitRows,
  unitsDrawn,
} from "@areaframe/base";
import type { Cell } from "@areaframe/tables";
import type { Job } from "../framework/job.ts";
import { drawLeads } from "./leads.ts";
import { drawOptions, estimateNeeds, estimateOptions, evaluateOptions } from "./options.ts";
import type { DrawTwoPhaseDetails, EstimateTwoPhaseDetails, EvaluateTwoPhaseDetails } from "./results.ts";

const method =
  "Segments are drawn at random, their tracts are sorted into strata, and each stratum is subsampled across segments. The variance has between-segment, within-segment and covariance parts (Cochran and Huddleston).";

export const estimateTwoPhase: Job<typeof estimateOptions, EstimateRow, EstimateTwoPhaseDetails> = {
  name: "estimate two-phase",
  kind: "estimate",
  rows: estimateRows,
  confidential: [],
  order: 90,
  summary: "estimate totals from a stratified subsample of tracts",
  description:
    "Estimates totals from Cochran and Huddleston's design: segments are drawn at random, their tracts are put " +
    "into strata, and each stratum is subsampled. The table lists every tract of the first phase. The variance " +
    "comes with its between, within and covariance components. With --x there are also the first phase's own " +
    "total of x and a ratio estimate. For a first phase of points, leave out --segment. A column of labels gives " +
    "each label's amount, and --area each county's.",
  method,
  argument: "sample",
  options: estimateOptions,
  usual: ["segment", "sampledSegments", "x", "area"],
  needs: estimateNeeds,
  examples: [
    {
      title: "December cattle from a subsample of June's tracts (simulated)",
      options: {
        sample: "examples/two-phase/tracts.csv",
        segment: "segment",
        stratum: "stratum",
        y: "december",
        x: "june",
        populationSegments: 300,
        sampledSegments: 60,
      },
    },
  ],
  load: () => import("./estimate.ts"),
};

export const drawTwoPhase: Job<typeof drawOptions, Record<string, Cell>, DrawTwoPhaseDetails> = {
  name: "draw two-phase",
  kind: "draw",
  rows: unitRows,
  confidential: [unitsDrawn],
  order: 110,
  summary: "draw a stratified subsample of the tracts that a first phase found",
  description:
    "Draws a simple random sample of tracts in each stratum. The output lists every tract with its own columns, " +
    "and marks those to visit. With a column of observations added, it is the input of estimate two-phase.",
  method,
  argument: "frame",
  options: drawOptions,
  usual: ["n", "rate", "allocation", "x", "seed"],
  leads: drawLeads,
  examples: [
    {
      title: "80 of June's tracts, most of them where herds vary most (simulated)",
      options: {
        frame: "examples/two-phase/june.csv",
        stratum: "stratum",
        n: 80,
        allocation: "neyman",
        x: "june",
        seed: 1,
      },
    },
  ],
  load: () => import("./draw.ts"),
};

export const evaluateTwoPhase: Job<typeof evaluateOptions, EvaluateRow, EvaluateTwoPhaseDetails> = {
  name: "evaluate two-phase",
  kind: "evaluate",
  rows: evaluationRows,
  confidential: [],
  order: 100,
  summary: "compare two-phase sampling with two-stage sampling",
  description:
    "On a population whose every tract is known, gives the variance of two-phase sampling beside that of " +
    "enumerating the sampled segments in full (first-phase) and that of subsampling as many tracts within the " +
    "segments (two-stage, the baseline of efficiency). It is exact where the first phases are few enough to list.",
  method,
  next: "draw two-phase takes the sample.",
  argument: "population",
  options: evaluateOptions,
  usual: ["populationSegments", "n", "allocation", "x", "replicates", "seed"],
  examples: [
    {
      title: "Does subsampling by herd size beat subsampling within segments? (simulated)",
      options: {
        population: "examples/two-phase/population.csv",
        segment: "segment",
        stratum: "stratum",
        y: "december",
        x: "june",
        populationSegments: 300,
        sampledSegments: 60,
        n: 80,
        allocation: "neyman",
      },
    },
  ],
  load: () => import("./evaluate.ts"),
};
