import { AreaframeError, countOf, inputError, type Warn } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { refuseOptions } from "../framework/usage.ts";
import type { Condition } from "./condition.ts";
import { checkSampleIsGrid } from "./coordinates.ts";
import { warnOfUncheckedNeighbors } from "./flags.ts";
import { gridLayout, parseGrid } from "./grid-layout.ts";
import { checkInRegion, initialIn, missingNeighbors, type Survey, strayError, surveyOn } from "./grow.ts";
import { labelledSurvey } from "./labelled-networks.ts";
import { type GridSize, listUnits, type Place } from "./layout.ts";
import type { DrawOptions, EstimateOptions } from "./options.ts";
import { readRegion } from "./read-frame.ts";
import { extentOf, type Region, type Units, unitsIn } from "./units.ts";

export interface CheckedSample {
  table: Table;
  survey: Survey;
  grid?: GridSize;
}

/** Reads a final sample, and checks that the design could have given it. */
export async function readSample(
  options: EstimateOptions,
  condition: Condition,
  context: JobContext,
): Promise<CheckedSample> {
  const sources = (["grid", "populationSize", "frame"] as const).filter(
    (name) => options[name] !== undefined,
  );
  if (sources.length !== 1) {
    const message =
      "Give the size of the region in one way: --grid ROWSxCOLS, --population-size N or --frame FILE.";
    throw new AreaframeError("usage", message, { option: sources[1] ?? "grid" });
  }
  const needed = [options.initial, condition.column, options.x, ...options.y];
  if (options.network !== undefined) return readLabelled(options, condition, context, needed);

  const region = await readRegion(options, context, options.frame === undefined ? undefined : "frame");
  const size = region.size ?? (options.populationSize as number);
  const table = await context.table("sample", [...region.layout.columns, ...needed]);
  const units = unitsIn(table, region.layout);
  const observed = {
    values: observationsIn(table, condition.column),
    initial: initialIn(table, options.initial),
  };
  const survey = surveyOn(units, { ...region, size }, condition, observed);
  checkInRegion(units, region, survey, context.warn);
  checkSize(table, "file" in region.layout ? region.layout.unitCount() : table.rowCount, size);
  checkNeighbors(units, region, survey, condition, context.warn);
  const stray = strayError(units, survey, condition, options.initial);
  if (stray) throw stray;
  return { table, survey, grid: region.grid ?? extentOf(units) };
}

/** The values that the condition tests. A gap in them breaks the design, so dropping the row is no remedy. */
function observationsIn(table: Table, column: string): Float64Array {
  const values = table.optionalNumbers(column);
  const unit = values.findIndex(Number.isNaN);
  if (unit < 0) return values;
  throw table.error(
    unit,
    column,
    "is a missing value. Visit the unit and fill it in, with 0 if nothing is there.",
  );
}

function checkSize(table: Table, unitCount: number, populationSize: number): void {
  if (unitCount <= populationSize) return;
  const named = unitCount > table.rowCount ? `${table.name} and --neighbors name` : `${table.name} lists`;
  const message = `${named} ${countOf(unitCount, "unit")}, but the region has only ${populationSize}. Correct its size.`;
  throw inputError(table.name, message);
}

function checkNeighbors(
  units: Units,
  region: Region,
  survey: Survey,
  condition: Condition,
  warn: Warn,
): void {
  const { table, layout, keys } = units;
  const missing = missingNeighbors(units, region, survey);
  if (missing.size && !region.frame) checkSampleIsGrid(units);
  // Without the grid's size, a neighbour beyond every sampled unit may lie past the border.
  const extent = region.grid ? undefined : extentOf(units);
  const isBeyond = ({ row, col }: Place): boolean =>
    !!extent && (Number(row) > extent.rows || Number(col) > extent.cols);
  const inside = [...missing.keys()].filter((key) => !isBeyond(layout.placeOf(key)));
  if (inside.length) {
    const bringer = missing.get(inside[0]) as number;
    const others = inside.length > 1 ? ` It also lacks ${listUnits(layout, inside.slice(1))}.` : "";
    const irregular =
      region.frame || "file" in layout
        ? ""
        : " If the region is not a full grid, give its units with --frame.";
    throw new AreaframeError(
      "input",
      `${table.name} lacks the unit ${layout.nameOf(inside[0])}, a neighbour of ${layout.nameOf(keys[bringer])}, which has ` +
        `${condition.text}.${others} Add every neighbour, even where nothing was found; draw adaptive --sample ` +
        `lists the units still to visit.${irregular}`,
      { file: table.name, row: table.rowNumber(bringer) },
    );
  }
  warnOfUncheckedNeighbors(units, [...missing.keys()], warn);
}

async function readLabelled(
  options: EstimateOptions,
  condition: Condition,
  context: JobContext,
  needed: (string | undefined)[],
): Promise<CheckedSample> {
  const { network = "", edge = "", initial, id } = options;
  refuseOptions(options, ["neighborhood", "neighbors", "neighborColumns", "frame"], "with --network");
  const grid = parseGrid(options.grid);
  const size = grid ? grid.rows * grid.cols : (options.populationSize as number);
  const table = await context.table("sample", [edge, ...needed]);
  checkSize(table, table.rowCount, size);
  const layout = gridLayout(options, grid);
  const isPlaced =
    (options.row ?? options.col) !== undefined || (grid && layout.columns.every((name) => table.has(name)));
  const units = isPlaced ? unitsIn(table, layout) : undefined;
  const ids = id === undefined ? undefined : table.labels(id);
  const repeated = ids?.codes.findIndex((code, unit) => code !== unit) ?? -1;
  if (id !== undefined && repeated >= 0) throw table.error(repeated, id, "is repeated. List each unit once.");
  const placeOf = (unit: number): Place => ({
    ...(units ? layout.placeOf(units.keys[unit]) : { row: null, col: null }),
    id: ids?.names[unit] ?? (units ? null : String(table.rowNumber(unit))),
  });
  const known = {
    values: observationsIn(table, condition.column),
    initial: initialIn(table, initial),
    placeOf,
  };
  const survey = labelledSurvey(table, { network, edge, initial }, condition, known, size);
  return { table, survey, grid: units && (grid ?? extentOf(units)) };
}

/** A sample in the making, whose empty cells are units still to visit. */
export interface FieldSheet {
  region: Region;
  units: Units;
  survey: Survey;
}

export async function readSheet(
  options: DrawOptions,
  condition: Condition,
  context: JobContext,
): Promise<FieldSheet> {
  const region = await readRegion(options, context, options.frame === undefined ? undefined : "frame");
  const table = await context.table("sample");
  const units = unitsIn(table, region.layout);
  const values = table.optionalNumbers(condition.column);
  const survey = surveyOn(units, region, condition, { values, initial: initialIn(table, options.initial) });
  checkInRegion(units, region, survey, context.warn);
  return { region, units, survey };
}
