import { ppsEstimators } from "@areaframe/core/pps/estimators";
import * as z from "zod";
import type { Options } from "../framework/job.ts";
import {
  confidence,
  drawSeed,
  estimators,
  interval,
  simulationOptions,
  statistic,
  tableOptions,
} from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { namesOf } from "../shared/choose-estimators.ts";

/** Columns that `draw` writes, and that `estimate` reads unasked. */
export const probabilityColumn = "psuProbability";
export const substratumColumn = "areaSubstratum";

const frameOptions = {
  frame: field.table("the PSUs, their sub-areas or their segments, one a row"),
  stratum: field
    .column("frame", "the stratum of each row; with --stratify-by, its major stratum (default: one stratum)")
    .optional(),
  size: field.column("frame", "each row's size at a past census, such as its farms; a PSU's is the sum"),
  minSize: field
    .number("SIZE", "merge each smaller PSU with the next of its stratum in the frame", z.number().gt(0))
    .optional(),
  segment: field.column("frame", "the segment that each row is, to subsample at --rate").optional(),
  rate: field.number("RATE", "the overall chance of each segment, such as 0.02", z.number().gt(0)).optional(),
};

export const evaluateOptions = {
  ...frameOptions,
  psu: field.columns("frame", "the PSU of each row; several, such as county,township, are compared"),
  y: field.columns("frame", "the items whose totals are to be estimated"),
  x: field.column("frame", "an auxiliary with a known total, for the ratio and regression").optional(),
  substratifyBy: field
    .columns("frame", "items on which to split each stratum's rows in two, to compare")
    .optional(),
  stratifyBy: field
    .columns("frame", "items on which to form strata of about equal size, to compare")
    .optional(),
  stratumCount: field
    .numbers("N", "the strata to form with --stratify-by; several are compared", z.number().int().min(1))
    .optional(),
  ...simulationOptions,
  interval,
  ...tableOptions,
};

export const drawOptions = {
  ...frameOptions,
  psu: field.column("frame", "the PSU of each row"),
  substratifyBy: field.column("frame", "an item on which to split each stratum's rows in two").optional(),
  stratifyBy: field.column("frame", "an item on which to form strata of about equal size").optional(),
  stratumCount: field.integer("the strata to form with --stratify-by").optional(),
  seed: drawSeed,
  ...tableOptions,
};

export const estimateOptions = {
  sample: field.table("the observed segments or sub-areas, one a row"),
  stratum: field.column("sample", "the stratum of each row"),
  psu: field.column("sample", "the PSU of each row: one in each stratum"),
  weight: field.column("sample", "the weight of each row, as draw writes it"),
  y: field.columns("sample", "the items whose totals are to be estimated"),
  x: field.column("sample", "an auxiliary, for the ratio and regression").optional(),
  xTotal: field.number("TOTAL", "the population's total of --x").optional(),
  collapse: field
    .column("sample", "groups of like strata, for the variance (default: pairs in the order of their names)")
    .optional(),
  psuProbability: field
    .column("sample", `the chance that each row's PSU had (default: the column ${probabilityColumn}, if any)`)
    .optional(),
  substratum: field
    .column("sample", `each row's area sub-stratum (default: the column ${substratumColumn}, if any)`)
    .optional(),
  populationSize: field
    .integer("the population's units, for --statistic mean (default: the sum of the weights)")
    .optional(),
  estimator: estimators(namesOf(ppsEstimators)),
  confidence,
  interval,
  statistic,
  ...tableOptions,
};

export type EstimateOptions = Options<typeof estimateOptions>;
export type EvaluateOptions = Options<typeof evaluateOptions>;
export type DrawOptions = Options<typeof drawOptions>;
