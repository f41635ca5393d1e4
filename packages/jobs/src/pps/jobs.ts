import { type EstimateRow, estimateRows, evaluationRows, unitRows, unitsDrawn } from "@areaframe/base";
import type { Cell } from "@areaframe/tables";
import type { Job } from "../framework/job.ts";
import { drawLeads } from "./leads.ts";
import { drawOptions, estimateOptions, evaluateOptions } from "./options.ts";
import type { DrawPpsDetails, EstimatePpsDetails, EvaluatePpsDetails, EvaluatePpsRow } from "./results.ts";

const designNeeds = {
  segment: ["rate"],
  rate: ["segment"],
  stratifyBy: ["stratumCount"],
  stratumCount: ["stratifyBy"],
};

const method =
  "One primary unit (PSU) is drawn in each stratum with probability proportional to its size, and its segments are subsampled so that all have the same chance (Boyd). A variance from one sample needs strata collapsed in groups, and tends to be too large.";

export const estimatePps: Job<typeof estimateOptions, EstimateRow, EstimatePpsDetails> = {
  name: "estimate pps",
  kind: "estimate",
  rows: estimateRows,
  confidential: [],
  order: 120,
  summary: "estimate totals from one primary unit in each stratum",
  description:
    "Estimates totals from a weighted sample that has one primary sampling unit (PSU) in each stratum, drawn " +
    "with probability proportional to size. Such a sample has no unbiased variance, so strata are collapsed " +
    "in pairs, which tends to overstate the error. With --x and --x-total there are ratio and regression estimates too.",
  method,
  argument: "sample",
  options: estimateOptions,
  usual: ["x", "xTotal", "collapse", "estimator"],
  needs: { x: ["xTotal"], xTotal: ["x"] },
  examples: [
    {
      title: "Tobacco from segments in one county of each district (simulated)",
      options: {
        sample: "examples/pps/sample.csv",
        stratum: "district",
        psu: "county",
        weight: "weight",
        y: "tobacco",
        x: "tobacco_past",
        xTotal: 64753,
      },
    },
  ],
  load: () => import("./estimate.ts"),
};

export const evaluatePps: Job<typeof evaluateOptions, EvaluatePpsRow, EvaluatePpsDetails> = {
  name: "evaluate pps",
  kind: "evaluate",
  rows: evaluationRows,
  confidential: [],
  order: 130,
  summary: "compare designs that draw one primary unit in each stratum",
  description:
    "From a census, gives the bias, variance, CV and efficiency of the unbiased, ratio, regression and " +
    "area-sub-stratified estimators when one primary sampling unit (PSU) is drawn from each stratum with " +
    "probability proportional to size (Boyd). One call compares items, kinds of PSU, and items on which to " +
    "stratify or sub-stratify. The variance within PSUs needs a row for each segment, with --segment and --rate.",
  method,
  next: "draw pps takes the sample.",
  argument: "frame",
  options: evaluateOptions,
  usual: ["stratum", "x", "substratifyBy", "stratifyBy", "stratumCount", "replicates", "seed"],
  needs: designNeeds,
  examples: [
    {
      title: "Four estimators, with one county from each district (simulated)",
      options: {
        frame: "examples/pps/townships.csv",
        stratum: "district",
        psu: "county",
        size: "farms",
        y: "tobacco",
        x: "tobacco_past",
        substratifyBy: ["tenancy", "miles_to_road"],
      },
    },
    {
      title: "Counties or townships, in 16 strata formed in two ways (simulated)",
      options: {
        frame: "examples/pps/townships.csv",
        stratum: "district",
        psu: ["county", "township"],
        size: "farms",
        y: "tobacco",
        stratifyBy: ["tenancy", "miles_to_road"],
        stratumCount: 16,
      },
    },
  ],
  load: () => import("./evaluate.ts"),
};

export const drawPps: Job<typeof drawOptions, Record<string, Cell>, DrawPpsDetails> = {
  name: "draw pps",
  kind: "draw",
  rows: unitRows,
  confidential: [unitsDrawn],
  order: 140,
  summary: "draw one primary unit in each stratum, and segments within it",
  description:
    "Draws one primary sampling unit (PSU) from each stratum with probability proportional to size. With " +
    "--segment and --rate it then takes evenly spaced segments, so that all have the same weight. It writes " +
    "the drawn rows with their weights. With the observations filled in, they are a sample for estimate pps.",
  method,
  argument: "frame",
  options: drawOptions,
  usual: ["stratum", "segment", "rate", "seed"],
  needs: designNeeds,
  leads: drawLeads,
  examples: [
    {
      title: "One county from each district, and a tenth of all segments (simulated)",
      options: {
        frame: "examples/pps/segments.csv",
        stratum: "district",
        psu: "county",
        size: "farms",
        segment: "segment",
        rate: 0.1,
        seed: 1,
      },
    },
  ],
  load: () => import("./draw.ts"),
};
