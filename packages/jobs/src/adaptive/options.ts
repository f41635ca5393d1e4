import { adaptiveEstimators } from "@areaframe/core/adaptive/estimators";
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

const condition = field.text(
  "TEST",
  "what makes a unit bring in its neighbours, such as '>=5' (of the first --y) or 'cover>0'",
);

/** Where units lie and which are neighbours. `of` names the tables that list units. */
function layoutOptions(of: string[]) {
  return {
    grid: field.text("ROWSxCOLS", "the size of the grid, such as 20x30").optional(),
    row: field.column(of, "the unit's row in the grid, from 1 (default: row)").optional(),
    col: field.column(of, "the unit's column in the grid, from 1 (default: col)").optional(),
    neighborhood: field
      .choice(["rook", "queen"], "the 4 units that share a side, or all 8 around (default: rook)")
      .optional(),
    neighbors: field.table("pairs of neighbouring units, in place of a grid").optional(),
    neighborColumns: field
      .columns("neighbors", "the two columns of --neighbors (default: from,to, or its only two)")
      .optional(),
    id: field.column(of, "the unit's identifier, as --neighbors gives it (default: id)").optional(),
  };
}

const initial = field.column("sample", "says whether the unit was in the initial sample").default("initial");

export const estimateOptions = {
  sample: field.table("every unit visited: the initial ones and all that they brought in"),
  y: field.columns("sample", "the observations to total"),
  condition,
  initial,
  ...layoutOptions(["sample", "frame"]),
  populationSize: field.integer("the units in the region, in place of --grid").optional(),
  frame: field.table("every unit of a region that is not a full grid, in place of --grid").optional(),
  network: field
    .column("sample", "the network of each unit that meets the condition, in place of neighbours")
    .optional(),
  edge: field
    .column("sample", "with --network: says whether the unit is an edge unit, drawn or not")
    .optional(),
  x: field.column("sample", "an auxiliary, for the ratio estimators").optional(),
  xTotal: field.number("TOTAL", "the total of --x over the whole region").optional(),
  estimator: estimators(namesOf(adaptiveEstimators)),
  confidence,
  interval,
  statistic,
  ...tableOptions,
};

export const drawOptions = {
  frame: field.table("every unit of the region, with its values if they are known").optional(),
  n: field.integer("the units in the initial sample", 1, 1e6).optional(),
  sample: field.table("the observations so far, in place of --n: adds the units still to visit").optional(),
  y: field
    .columns(["sample", "frame"], "the observations; a column that is lacking is added empty")
    .optional(),
  condition: condition.optional(),
  initial,
  ...layoutOptions(["sample", "frame"]),
  seed: drawSeed,
  ...tableOptions,
};

export const evaluateOptions = {
  population: field.table("every unit of the region, with its values"),
  y: field.columns("population", "the values to total"),
  condition,
  n: field.integer("the units in the initial sample", 2),
  ...layoutOptions(["population"]),
  x: field.column("population", "an auxiliary, for the ratio estimators").optional(),
  estimator: estimators(namesOf(adaptiveEstimators)),
  ...simulationOptions,
  interval,
  ...tableOptions,
};

export type EstimateOptions = Options<typeof estimateOptions>;
export type EvaluateOptions = Options<typeof evaluateOptions>;
export type DrawOptions = Options<typeof drawOptions>;
