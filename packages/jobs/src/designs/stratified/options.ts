import { stratifiedEstimators } from "@areaframe/core/stratified/estimators";
import * as z from "zod";
import type { Options } from "../../framework/job.ts";
import {
  confidence,
  drawSeed,
  estimators,
  simulationOptions,
  statistic,
  tableOptions,
} from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { namesOf } from "../../shared/choose-estimators.ts";
import { allocationOption, collapseStrata, countedFrameOptions, n } from "../../shared/options.ts";

export const defaultTargetCv = 0.05;

/** How a sample is taken from the rows of the input option `of`. */
function samplingOptions(of: string) {
  return {
    stratum: field.column(of, "each unit's stratum (default: one stratum)").optional(),
    n,
    allocation: allocationOption,
    selection: field
      .choice(["simple", "systematic"], "simple random sampling in each stratum, or evenly spaced rows")
      .default("simple"),
    orderBy: field
      .column(of, "for systematic selection, the numbers to sort by (default: the order of the rows)")
      .optional(),
  };
}

export type SamplingOptions = Options<ReturnType<typeof samplingOptions>>;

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
  statistic,
  confidence,
  ...tableOptions,
};

export type EstimateOptions = Options<typeof estimateOptions>;

export const evaluateOptions = {
  population: field.table("every unit of a known population, one a row"),
  y: field.columns("population", "the items to estimate"),
  x: field.column("population", "an auxiliary known for every unit, such as mapped pixels").optional(),
  ...samplingOptions("population"),
  targetCv: field
    .number(
      "CV",
      `the CV to find sample sizes for, as a fraction (default: ${defaultTargetCv})`,
      z.number().gt(0).lt(1),
    )
    .optional(),
  estimator: estimators(namesOf(stratifiedEstimators)),
  collapseStrata,
  ...simulationOptions,
  ...tableOptions,
};

export type EvaluateOptions = Options<typeof evaluateOptions>;

export const drawOptions = {
  frame: field.table("the units to draw from, one a row"),
  ...samplingOptions("frame"),
  x: field.column("frame", "for --allocation neyman, a value that varies as the item does").optional(),
  seed: drawSeed,
  ...tableOptions,
};

export type DrawOptions = Options<typeof drawOptions>;
