/** Options of every design that samples within strata. sample-sizes.ts and variance-groups.ts act on them. */
import * as z from "zod";
import * as field from "../framework/schema/fields.ts";
import { classesOption } from "../land/options.ts";

/** A total, or each stratum's size as "11=45,12=35" or `{ 11: 45, 12: 35 }`. */
export type SampleSize = number | string | Record<string, number>;

export const n: z.ZodType<SampleSize, SampleSize> = field.expression(
  "SIZE",
  "the units to sample: a total, such as 100, or a number for each stratum, such as 11=45,12=35,20=20",
  z.union(
    [z.number(), z.string(), z.record(z.string(), z.number())],
    "give a total, such as 100, or a number for each stratum, such as 11=45,12=35,20=20",
  ),
);

export const collapseStrata = field.toggle(
  "join each stratum that has one sampled unit to its neighbour in the order of their names",
);

export const allocationOption = field
  .choice(["proportional", "neyman"], "how a total --n is shared among strata (default: proportional)")
  .optional();

/** What read-counts.ts needs to make a frame of the output of `count`. */
export const countedFrameOptions = {
  classes: classesOption(
    "for a frame that count wrote: the classes that --x counts, by value or name",
  ).optional(),
  segmentSize: field
    .number("HECTARES", "for a frame that count wrote: the ground area of one segment", z.number().positive())
    .optional(),
};

export const benchmarkOptions = {
  benchmark: field
    .number("TOTAL", "an official total for the region, to which the areas are scaled", z.number().positive())
    .optional(),
  benchmarkSe: field
    .number("SE", "the standard error of --benchmark, if it is itself an estimate", z.number().min(0))
    .optional(),
};

export const sizes = field
  .choice(["count", "area"], "whether the sizes and weights count units, or are areas such as hectares")
  .optional();
