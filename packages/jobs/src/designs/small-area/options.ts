/** The options of every job that estimates small areas. */
import * as z from "zod";
import type { Options } from "../../framework/job.ts";
import { confidence, estimators } from "../../framework/schema/common.ts";
import * as field from "../../framework/schema/fields.ts";
import { zoneOptions } from "../../shared/zone-options.ts";

export const estimatorNames = [
  "direct",
  "synthetic",
  "ratio",
  "separate",
  "combined",
  "regression",
  "eblup",
  "eblup-adjusted",
  "eblup-scaled",
] as const;

const variance = field
  .choice(["design", "1978"], "the variance of synthetic, ratio, separate and combined")
  .default("design");

export const estimationOptions = {
  estimator: estimators(estimatorNames),
  variance,
  benchmark: field
    .number("TOTAL", "an official total for the region, to which the areas are scaled", z.number().positive())
    .optional(),
  collapseStrata: field.toggle("let a stratum with one sampled segment, or none, borrow from a neighbour"),
  confidence,
};

export type EstimationOptions = Options<typeof estimationOptions> & {
  statistic?: "total" | "mean";
  /** The unit of y, where that is an area of land. */
  unit?: "hectares" | "acres";
};

export const mapOptions = {
  areas: field.polygons("the areas' boundaries, for a map of the result").optional(),
  areaId: field.column("areas", "the attribute that names each area (default: as --area)").optional(),
  ...zoneOptions("areas"),
};

export const mapNeeds = { areaId: ["areas"], areasCrs: ["areas"], areasLayer: ["areas"] };

export type MapOptions = Options<typeof mapOptions> & { area: string };
