import { twoPhaseEstimators } from "@areaframe/core/two-phase/estimators";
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
import { allocationOption, collapseStrata, n, sizes } from "../shared/options.ts";

/** The column in which `draw` marks the tracts to visit, and in which `estimate` looks for the marks. */
export const markColumn = "subsampled";

const sampledSegments = field.integer("the segments of the first phase, those with no tract included", 2);

/** How the second phase is sized. subsampling.ts acts on them. */
const subsamplingOptions = {
  n: n.optional(),
  rate: field
    .number("RATE", "in place of --n: the share of each stratum's tracts to take", z.number().gt(0))
    .optional(),
  allocation: allocationOption,
};

export const estimateOptions = {
  sample: field.table("every tract or point of the first phase, one a row"),
  segment: field
    .column("sample", "the segment in which each tract lies (default: each row was drawn on its own)")
    .optional(),
  stratum: field.column("sample", "the stratum into which each tract was put for subsampling"),
  y: field.columns(
    "sample",
    "the values or labels observed in the second phase, empty for tracts not subsampled",
  ),
  categorical: field.toggle("read --y as labels although they are numbers, such as class codes"),
  area: field.column("sample", "each tract's domain, such as its county, to give a row for each").optional(),
  areaName: field.column("sample", "the names to show for the domains, where --area is a code").optional(),
  populationSegments: field.integer("the segments in the population, or for points its units or its area", 2),
  sizes,
  sampledSegments: field
    .integer("the segments of the first phase, those with no tract included (without --segment: the rows)", 2)
    .optional(),
  x: field.column("sample", "a value known for every tract of the first phase").optional(),
  subsampled: field
    .column(
      "sample",
      `marks the subsampled tracts with 1 (default: the column ${markColumn}, if there is one)`,
    )
    .optional(),
  collapseStrata,
  estimator: estimators(namesOf(twoPhaseEstimators)),
  confidence,
  interval,
  statistic,
  ...tableOptions,
};

export const estimateNeeds = { segment: ["sampledSegments"], areaName: ["area"] };

export const drawOptions = {
  frame: field.table("every tract of the first phase, one a row"),
  stratum: field.column("frame", "the stratum of each tract"),
  ...subsamplingOptions,
  x: field.column("frame", "a first-phase value, whose spread guides --allocation neyman").optional(),
  segment: field.column("frame", "the segment of each tract, to count the segments to visit").optional(),
  seed: drawSeed,
  ...tableOptions,
};

export const evaluateOptions = {
  population: field.table("every tract of the population, one a row"),
  segment: field.column("population", "the segment in which each tract lies"),
  stratum: field.column("population", "the stratum into which each tract would be put for subsampling"),
  y: field.columns("population", "the values whose totals are to be estimated"),
  sampledSegments,
  populationSegments: field
    .integer("the segments in the population, those with no tract included (default: those listed)", 2)
    .optional(),
  ...subsamplingOptions,
  x: field.column("population", "a first-phase value, for the ratio and for --allocation neyman").optional(),
  ...simulationOptions,
  interval,
  ...tableOptions,
};

export type SubsamplingOptions = Options<typeof subsamplingOptions>;
export type EstimateOptions = Options<typeof estimateOptions>;
export type DrawOptions = Options<typeof drawOptions>;
export type EvaluateOptions = Options<typeof evaluateOptions>;
