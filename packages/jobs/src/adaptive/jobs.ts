import { type EstimateRow, type EvaluateRow, estimateRows, evaluationRows, visitRows } from "@areaframe/base";
import type { Job } from "../framework/job.ts";
import { drawLeads } from "./leads.ts";
import { drawOptions, estimateOptions, evaluateOptions } from "./options.ts";
import type {
  DrawAdaptiveDetails,
  EstimateAdaptiveDetails,
  EvaluateAdaptiveDetails,
  SheetRow,
} from "./results.ts";

const survey = { y: "count", condition: ">=3" };

const method =
  "Initial units are drawn at random, and each unit that meets the condition brings in its neighbours (Thompson 1990). The -plus and -rb estimators average over the initial samples that would have given the same data (Chao, Lin and Chiang 2008).";

export const estimateAdaptive: Job<typeof estimateOptions, EstimateRow, EstimateAdaptiveDetails> = {
  name: "estimate adaptive",
  kind: "estimate",
  rows: estimateRows,
  confidential: [],
  order: 150,
  summary: "estimate totals of rare, clustered things from an adaptive cluster sample",
  description:
    "Estimates totals from a simple random sample in which each unit that met the condition brought in its " +
    "neighbours. Networks and edge units are worked out from the sample, which is checked against the design. " +
    "Gives the modified Hansen-Hurwitz and Horvitz-Thompson estimators, their exact Rao-Blackwell averages " +
    "and, with --x, the ratio estimators.",
  method,
  argument: "sample",
  options: estimateOptions,
  usual: ["grid", "initial", "row", "col", "x", "xTotal"],
  needs: { x: ["xTotal"], xTotal: ["x"], network: ["edge"], edge: ["network"] },
  examples: [
    {
      title: "Mussels on a grid of quadrats (simulated)",
      options: { sample: "examples/adaptive/sample.csv", grid: "30x30", ...survey },
    },
    {
      title: "The same, with mapped gravel as an auxiliary",
      options: {
        sample: "examples/adaptive/sample.csv",
        grid: "30x30",
        ...survey,
        x: "gravel",
        xTotal: 4352,
      },
    },
  ],
  load: () => import("./estimate.ts"),
};

export const drawAdaptive: Job<typeof drawOptions, SheetRow, DrawAdaptiveDetails> = {
  name: "draw adaptive",
  kind: "draw",
  rows: visitRows,
  // Its units are plots, and no one's farm.
  confidential: [],
  order: 170,
  summary: "draw an adaptive cluster sample, or list the units still to visit in the field",
  description:
    "With --n, draws the initial units from a grid or a FRAME, and with --condition grows the sample on the " +
    "FRAME's known values. With --sample, repeats the field sheet so far and adds an empty row for each unit " +
    "still to visit. When none is left, the sheet is the input of estimate adaptive.",
  method,
  argument: "frame",
  options: drawOptions,
  usual: ["frame", "n", "sample", "y", "condition", "grid", "seed"],
  needs: { condition: ["y"], sample: ["y", "condition"] },
  updates: "sample",
  leads: drawLeads,
  examples: [
    {
      title: "A field sheet of 60 initial units",
      options: { grid: "30x30", n: 60, y: "count", seed: 1 },
    },
    {
      title: "The units still to visit, given the first counts (simulated)",
      options: { sample: "examples/adaptive/first-visit.csv", grid: "30x30", ...survey },
    },
    {
      title: "A whole sample, grown on a known population (simulated)",
      options: { frame: "examples/adaptive/population.csv", n: 60, ...survey, seed: 1 },
    },
  ],
  load: () => import("./draw.ts"),
};

export const evaluateAdaptive: Job<typeof evaluateOptions, EvaluateRow, EvaluateAdaptiveDetails> = {
  name: "evaluate adaptive",
  kind: "evaluate",
  rows: evaluationRows,
  confidential: [],
  order: 160,
  summary: "find whether adaptive cluster sampling pays on a known population",
  description:
    "Gives each estimator's true bias, variance and MSE, how often its interval holds the truth, the expected " +
    "final sample size, and the efficiency against a simple random sample of that size. Every initial sample is " +
    "listed where they are few; otherwise what has no closed form is simulated.",
  method,
  next: "draw adaptive takes the sample.",
  argument: "population",
  options: evaluateOptions,
  usual: ["grid", "row", "col", "x", "replicates", "seed"],
  examples: [
    {
      title: "Does following up quadrats with three mussels or more pay? (simulated)",
      options: { population: "examples/adaptive/population.csv", n: 60, ...survey },
    },
  ],
  load: () => import("./evaluate.ts"),
};
