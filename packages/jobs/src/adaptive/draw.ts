import { countOf, type Warn } from "@areaframe/base";
import { Random } from "@areaframe/core/statistics";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { checkRowCount } from "../framework/spending.ts";
import { refuseOptions, usageError } from "../framework/usage.ts";
import { type Condition, parseCondition } from "./condition.ts";
import { sampleDetails, unvisitedUnit } from "./describe-sample.ts";
import { warnOfFrameValues } from "./flags.ts";
import { surveyOn, unitsMarked } from "./grow.ts";
import { checkSheetOptions, nextVisits } from "./next-visits.ts";
import type { DrawOptions } from "./options.ts";
import { readRegion } from "./read-frame.ts";
import { readSheet } from "./read-sample.ts";
import type { DrawAdaptiveDetails, SheetRow } from "./results.ts";
import { checkInitialIsFree, rowMaker, spellingIn } from "./sheet.ts";
import { summarizeFieldSheet, summarizeGrowth } from "./summary.ts";
import type { Region, Units } from "./units.ts";

type DrawOutcome = Outcome<SheetRow, DrawAdaptiveDetails>;

/** The keys of the initial units, and the seed that drew them. */
interface InitialDraw {
  keys: number[];
  seed: number;
}

export async function run(options: DrawOptions, context: JobContext): Promise<DrawOutcome> {
  const outcome = await (options.sample === undefined ? drawAfresh : carryOn)(options, context);
  checkRowCount(context, outcome.rows.length, "Draw fewer.");
  return outcome;
}

async function carryOn(options: DrawOptions, context: JobContext): Promise<DrawOutcome> {
  const condition = checkSheetOptions(options);
  const sheet = await readSheet(options, condition, context);
  return nextVisits(sheet, condition, options, context.warn);
}

async function drawAfresh(options: DrawOptions, context: JobContext): Promise<DrawOutcome> {
  const { n, y = [] } = options;
  if (n === undefined) {
    throw usageError(
      "n",
      "is needed to draw an initial sample, or --sample to list the units still to visit.",
    );
  }
  checkRowCount(context, n, "Draw fewer.");
  const condition = checkDrawOptions(options);
  const region = await readRegion(options, context, options.frame === undefined ? undefined : "frame", [
    condition?.column,
  ]);
  const drawn = drawInitial(region, n, context.seed());
  const rowOf = sheetRows(region, options, context.warn);
  return condition ? grownSample(region, drawn, condition, rowOf) : fieldSheet(region, drawn, y, rowOf);
}

/** Checks the options for a new draw, and returns their condition if it is to grow on known values. */
function checkDrawOptions(options: DrawOptions): Condition | undefined {
  if (options.frame === undefined) {
    if (options.grid === undefined)
      throw usageError("grid", "ROWSxCOLS is needed, or a FRAME that lists every unit.");
    refuseOptions(
      options,
      ["condition", "neighbors"],
      "until there are observations, in a FRAME or --sample",
    );
  }
  if (options.condition === undefined) refuseOptions(options, ["neighborhood"], "without --condition");
  return options.condition === undefined ? undefined : parseCondition(options.condition, options.y ?? []);
}

/** On a grid a seed draws the same units with a frame, in any order, as without one. */
function drawInitial({ frame, grid, size = 0 }: Region, n: number, seed: number): InitialDraw {
  if (n > size) throw usageError("n", `cannot be ${n}: the region has only ${countOf(size, "unit")}.`);
  const positions = new Random(seed).sample(size, n);
  if (!frame) return { keys: positions, seed };
  const keys = grid ? Float64Array.from(frame.keys).sort() : frame.keys;
  return { keys: positions.map((position) => keys[position]), seed };
}

type RowOf = (key: number, initial: number) => SheetRow;

/** Returns the function that makes a unit's row. */
function sheetRows({ frame, layout }: Region, options: DrawOptions, warn: Warn): RowOf {
  const { y = [], condition } = options;
  const observations = y.map((column) => spellingIn(frame?.table, column));
  const own = frame?.table.columnNames ?? layout.columns;
  checkInitialIsFree(options.initial, [...own, ...observations]);
  const makeRow = rowMaker([...own, options.initial, ...observations]);
  const blanks = frame && !condition ? cellsToEmpty(frame, observations, warn) : [];
  return (key, initial) => {
    const cells = frame
      ? Object.entries(frame.table.record(frame.unitOf.get(key) as number))
      : layout.cellsOf(key).map((cell, i) => [own[i], cell] as const);
    return makeRow(cells, blanks, [[options.initial, initial]]);
  };
}

/** A filled cell says that its unit was visited, so a field sheet must not take its observations from the frame. */
function cellsToEmpty(frame: Units, observations: string[], warn: Warn): [string, null][] {
  const { table, layout } = frame;
  const places = layout.columns.map((column) => spellingIn(table, column));
  const repeated = table.columnNames.filter((column) => !places.includes(column));
  const emptied = repeated.filter((column) => observations.includes(column));
  warnOfFrameValues(frame, { emptied, repeated, observations }, warn);
  return emptied.map((column) => [column, null]);
}

function fieldSheet(
  { layout, grid, size }: Region,
  { keys, seed }: InitialDraw,
  y: string[],
  rowOf: RowOf,
): DrawOutcome {
  const details = {
    grid: grid ?? null,
    populationSize: size as number,
    initialSize: keys.length,
    finalSize: keys.length,
    condition: null,
    units: keys.map((key) => unvisitedUnit(layout.placeOf(key), true)),
    networks: [],
    unitsToVisit: keys.length,
  };
  const summary = summarizeFieldSheet(details, seed, y);
  return { rows: keys.map((key) => rowOf(key, 1)), details: { summary, ...details } };
}

function grownSample(
  region: Region,
  { keys, seed }: InitialDraw,
  condition: Condition,
  rowOf: RowOf,
): DrawOutcome {
  const population = region.frame as Units;
  const initial = new Uint8Array(population.keys.length);
  for (const key of keys) initial[population.unitOf.get(key) as number] = 1;
  const survey = surveyOn(population, region, condition, {
    values: population.table.numbers(condition.column),
    initial,
  });
  const units = unitsMarked(survey.reached);
  const details = sampleDetails(survey, { grid: region.grid, condition: condition.text, units });
  const summary = summarizeGrowth(survey.sample, details, seed, population.table.name);
  const rows = units.map((unit) => rowOf(population.keys[unit], initial[unit]));
  return { rows, details: { summary, ...details, unitsToVisit: 0 } };
}
