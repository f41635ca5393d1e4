/** Options that mean the same in every job that has them. */
import * as z from "zod";
import * as field from "./fields.ts";

const missingValue = z.union([z.string().min(1), z.number()]);

/** How tables are read. `JobContext.table` obeys them. */
export const tableOptions = {
  dropMissing: field.toggle("leave out rows with a missing value, and say how many"),
  missing: field
    .expression(
      "WORDS",
      "further values that mean missing, such as refused,-99",
      z.union([missingValue, z.array(missingValue)]),
    )
    .optional(),
  sheet: field
    .text("NAME", "the sheet of any workbook not given as FILE.xlsx#SHEET (default: the first)")
    .optional(),
  encoding: field
    .text("NAME", "the encoding of text files, such as windows-1250 (default: detected)")
    .optional(),
  decimal: field.choice(["point", "comma"], "the decimal mark in text files (default: detected)").optional(),
};

export const confidence = field
  .number("LEVEL", "the confidence level of the intervals", z.number().gt(0).lt(1))
  .default(0.95);

export const statistic = field
  .choice(["total", "mean"], "report totals, or means for one unit")
  .default("total");

export const threads = field.integer("the threads to use (default: one a core)", 1, 256).optional();

const largestSeed = 2 ** 32 - 1;

/** For `draw`, where a fixed default would give every user the same sample. See `JobContext.seed`. */
export const drawSeed = field
  .integer("the seed of the draw (default: a new one, which is reported)", 0, largestSeed)
  .optional();

export const simulationOptions = {
  replicates: field.integer("the samples to simulate", 2, 1e9).default(2000),
  seed: field.integer("the seed of the simulation", 0, largestSeed).default(1),
  confidence,
  threads,
};

export function estimators<const Name extends string>(
  names: readonly Name[],
): z.ZodOptional<ReturnType<typeof field.choices<Name>>> {
  return field.choices(names, "the estimators to use (default: all that the input allows)").optional();
}

export const interval = field
  .choice(["robust", "textbook"], "intervals that hold on skewed and uneven samples, or the textbook's")
  .default("robust");
