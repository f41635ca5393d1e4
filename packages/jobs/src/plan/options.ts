import * as z from "zod";
import type { Options } from "../framework/job.ts";
import { tableOptions } from "../framework/schema/common.ts";
import * as field from "../framework/schema/fields.ts";
import { tableOrLayer } from "../framework/schema/table-or-layer.ts";
import { namedNumbers } from "../shared/named-numbers.ts";

export const planOptions = {
  frame: tableOrLayer("every unit of the frame, one a row"),
  stratum: field.column("frame", "each unit's stratum (default: one stratum)").optional(),
  y: field.columns("frame", "the crops, as well as they are known for every unit"),
  x: field.columns("frame", "the auxiliary of each --y, such as its mapped area").optional(),
  targetCv: namedNumbers(
    "CVS",
    "the CV to reach, as a fraction: one for all of --y, one for each, or as in corn=0.03,oats=0.1",
  ).optional(),
  cost: namedNumbers(
    "COSTS",
    "the cost of a unit in each stratum, such as 1=80,2=120 (default: 1)",
  ).optional(),
  budget: field
    .number(
      "B",
      "what may be spent, to find the most precise sample in place of the cheapest",
      z.number().positive(),
    )
    .optional(),
  ...tableOptions,
};

export type PlanOptions = Options<typeof planOptions>;
