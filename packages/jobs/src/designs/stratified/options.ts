import { stratifiedEstimators } from "@areaframe/core/stratified/estimators";
import * as z from "zod";
import type { Options } from "../../framework/job.ts";
import { confidence, estimators, interval, statistic, tableOptions } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { namesOf } from "../../shared/choose-estimators.ts";
import { collapseStrata, countedFrameOptions } from "../../shared/options.ts";

export const estimateOptions = {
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
  estimator: estimators(namesOf(stratifiedEstimators)),
  collapseStrata,
  interval,
  statistic,
  confidence,
  ...tableOptions,
};

export type EstimateOptions = Options<typeof estimateOptions>;
