import type { EstimateRow } from "@areaframe/base";
import * as z from "zod";
import type { Job } from "../../framework/job.ts";
import { confidence, estimators, statistic, tableOptions } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { collapseStrata, countedFrameOptions } from "../../shared/options.ts";
import type { StratumSummary } from "../../shared/strata.ts";
import type { AuxiliaryDetails } from "../../shared/x-total.ts";
import { estimatorNames } from "./shared-options.ts";

const options = {
  sample: field.table("the sampled units, one a row"),
  y: field.columns("sample", "the items to estimate"),
  stratum: field.column("sample", "each unit's stratum (default: one stratum)").optional(),
  populationSize: field
    .number("N", "the units in the population, if it has no strata", z.number().gt(0))
    .optional(),
  weight: field
    .column("sample", "the units that each sampled one stands for, alike within a stratum")
    .optional(),
  frame: field.table("the strata's sizes and totals of --x, or the output of count").optional(),
  frameStratum: field
    .column("frame", "the frame's stratum (default: as --stratum; stratum with --classes)")
    .optional(),
  frameSize: field.column("frame", "the number of units that a row of the frame covers").optional(),
  x: field.column("sample", "an auxiliary whose total is known, such as mapped pixels").optional(),
  xTotal: field.number("TOTAL", "the total of --x over the population").optional(),
  frameTotal: field
    .column("frame", "the total of --x over a row's units (with --classes: pixels, or hectares)")
    .optional(),
  frameMean: field.column("frame", "the mean of --x over a row's units").optional(),
  ...countedFrameOptions,
  estimator: estimators(estimatorNames),
  collapseStrata,
  statistic,
  confidence,
  ...tableOptions,
};

export type EstimateDetails = {
  populationSize: number;
  strata: StratumSummary[];
  auxiliary: AuxiliaryDetails | null;
  /** For each row: the ratio or slope of a combined estimator, and the degrees of freedom of the interval. */
  fits: { variable: string; estimator: string; coefficient: number | null; degreesOfFreedom: number }[];
};

export const estimateStratified: Job<typeof options, EstimateRow, EstimateDetails> = {
  name: "estimate stratified",
  order: 50,
  summary: "estimate a region's total from a simple or stratified random sample",
  description:
    "Expands a sample to its region. With an auxiliary whose total is known, such as the pixels that a map " +
    "gives the crop, it adds the combined and separate ratio and regression estimators, whose errors are " +
    "often far smaller. The strata's sizes come from --population-size, --weight or --frame.",
  argument: "sample",
  options,
  needs: {
    frameStratum: ["frame", "stratum"],
    frameSize: ["frame"],
    frameTotal: ["frame", "x"],
    frameMean: ["frame", "frameSize", "x"],
    xTotal: ["x"],
    classes: ["frame", "segmentSize", "x"],
    segmentSize: ["frame", "classes"],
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
  ],
  load: () => import("./estimate.ts"),
};
