import { areaLevelEstimators } from "@areaframe/core/area-level/estimators";
import type { Options } from "../framework/job.ts";
import { confidence, estimators, interval, tableOptions } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { classesOption } from "../land/options.ts";
import { namesOf } from "../shared/choose-estimators.ts";
import { benchmarkOptions } from "../shared/options.ts";
import { mapOptions } from "../shared/outline-options.ts";

const ofAreas = ["sample", "frame"];

export const estimateOptions = {
  sample: field.table("the direct estimates, one area a row; or what estimate stratified --area wrote"),
  area: field.column("sample", "the name of each area").default("area"),
  y: field.column("sample", "its direct estimate, empty where it has none").default("estimate"),
  se: field.column("sample", "that estimate's standard error").default("se"),
  seKind: field
    .choice(
      ["se", "variance", "cv", "cv-percent"],
      "what --se holds: standard errors, their squares, or CVs as fractions or percentages (default: se)",
    )
    .optional(),
  sampleSize: field
    .column("sample", "the sampled units behind each estimate (default: the column n, if there is one)")
    .optional(),
  x: field.columns(ofAreas, "covariates, known for every area").optional(),
  group: field.column(ofAreas, "groups of areas, each with an intercept of its own").optional(),
  size: field
    .column(ofAreas, "for totals: each area's size, by which --y and --x are divided for the model")
    .optional(),
  frame: field.table("every area, with its covariates; or what count wrote").optional(),
  frameArea: field.column("frame", "the frame's areas (default: as --area; zone with --classes)").optional(),
  classes: classesOption("for a frame that count wrote: the classes whose area is the covariate").optional(),
  variable: field.text("NAME", "of a saved result: the variable to model (default: each)").optional(),
  from: field
    .text(
      "NAME",
      "of a saved result: the estimator to read (default: expansion or direct, or else the first)",
    )
    .optional(),
  estimator: estimators(namesOf(areaLevelEstimators)),
  ...benchmarkOptions,
  confidence,
  interval,
  statistic: field
    .choice(["total", "mean"], "whether the direct estimates are totals or means")
    .default("total"),
  ...mapOptions,
  ...tableOptions,
};

export type EstimateOptions = Options<typeof estimateOptions>;
