import type { EvaluateRow } from "@areaframe/base";
import * as z from "zod";
import type { Job } from "../../framework/job.ts";
import { estimators, simulationOptions, tableOptions } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { collapseStrata } from "../../shared/options.ts";
import type { StratumSummary } from "../../shared/strata.ts";
import { estimatorNames, samplingOptions } from "./shared-options.ts";

export const defaultTargetCv = 0.05;

const options = {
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
  estimator: estimators(estimatorNames),
  collapseStrata,
  ...simulationOptions,
  ...tableOptions,
};

export type StratifiedEvaluateRow = EvaluateRow & {
  /** The sample size that reaches the target CV, with the same allocation. */
  nForTargetCv: number | null;
};

type BiasAndVariance = { bias: number | null; variance: number | null };

export type EvaluateDetails = {
  /** The estimator that `efficiency` compares with. */
  baseline: string;

  strata: StratumSummary[];
  /** The samples behind the figures, and whether they were every possible one. */
  samples: number;
  listedEverySample: boolean;
  targetCv: number | null;
  /** For each row, its closed form beside what the samples gave, and `nForTargetCv` by stratum, as in `strata`. */
  comparisons: {
    variable: string;
    estimator: string;
    closedForm: BiasAndVariance | null;
    overSamples: BiasAndVariance;
    allocationForTargetCv: number[] | null;
  }[];
  /** The variance of `expansion` over that of a simple random sample of the same size, without strata. */
  designEffects: { variable: string; designEffect: number | null }[];
};

export const evaluateStratified: Job<typeof options, StratifiedEvaluateRow, EvaluateDetails> = {
  name: "evaluate stratified",
  order: 60,
  summary: "try a stratified design on a known population, and find the sample size it needs",
  description:
    "Gives each estimator's bias, variance and CV, how often its intervals hold the truth, and the sample " +
    "size that reaches a target CV. It lists every possible sample where they are few, and otherwise checks " +
    "the closed forms by simulation. Efficiency is relative to expansion.",
  argument: "population",
  options,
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
