import { stratifiedEstimators, weightedEstimators } from "@areaframe/core/stratified/estimators";
import * as z from "zod";
import type { Options } from "../framework/job.ts";
import { confidence, estimators, interval, statistic, tableOptions } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { namesOf } from "../shared/choose-estimators.ts";
import { derivedOptions } from "../shared/derived/options.ts";
import { collapseStrata, countedFrameOptions, sizes } from "../shared/options.ts";

/** A list that stays a single value when it has one item, which is how a result's options then give it. */
function oneOrSeveral<Item, Given>(list: z.ZodType<Item[], Given>): z.ZodType<Item | Item[], Given> {
  const schema = (list as z.ZodType<Item | Item[], Given>).overwrite((items) =>
    Array.isArray(items) && items.length === 1 ? items[0] : items,
  );
  field.fieldTraits.set(schema, field.fieldTraits.get(list) as field.FieldTraits);
  return schema;
}

const estimatorNames = namesOf({ ...stratifiedEstimators, ...weightedEstimators });

export const estimateOptions = {
  sample: field.table("the sampled units, one a row"),
  y: field
    .columns("sample", "the items to estimate; a column of labels gives each label's amount")
    .optional(),
  ...derivedOptions,
  categorical: field.toggle("read --y or --dates as labels although they are numbers, such as class codes"),
  stratum: field.column("sample", "each unit's stratum (default: one stratum)").optional(),
  cluster: field.column("sample", "the plot or segment with which each row was drawn").optional(),
  area: field.column("sample", "each unit's domain, such as its district, to give a row for each").optional(),
  areaName: field.column("sample", "the names to show for the domains, where --area is a code").optional(),
  populationSize: field
    .number("N", "the units in the population, if it has no strata", z.number().gt(0))
    .optional(),
  weight: field.column("sample", "the units, or the hectares, that each row stands for").optional(),
  sizes,
  frame: field.table("the strata's sizes and totals of --x, or the output of count").optional(),
  frameStratum: field
    .column("frame", "the frame's stratum (default: as --stratum; stratum with --classes)")
    .optional(),
  frameSize: field.column("frame", "the number of units that a row of the frame covers").optional(),
  x: oneOrSeveral(
    field.columns("sample", "auxiliaries whose totals are known, such as mapped pixels"),
  ).optional(),
  xTotal: oneOrSeveral(field.numbers("TOTALS", "the total of each --x over the population")).optional(),
  frameTotal: oneOrSeveral(
    field.columns("frame", "the total of each --x over a row's units (with --classes: pixels, or hectares)"),
  ).optional(),
  frameMean: oneOrSeveral(field.columns("frame", "the mean of each --x over a row's units")).optional(),
  ...countedFrameOptions,
  postStratum: field.column("sample", "each unit's post-stratum, such as its class on a map").optional(),
  postFrame: field.table("each post-stratum, in a column named as --post-stratum, and its size").optional(),
  estimator: estimators(estimatorNames),
  collapseStrata,
  interval,
  statistic,
  confidence,
  ...tableOptions,
};

export type GivenEstimateOptions = Options<typeof estimateOptions>;

/** `y` holds the columns that are read, which may be those of `--dates`. */
export type EstimateOptions = GivenEstimateOptions & { y: string[] };
