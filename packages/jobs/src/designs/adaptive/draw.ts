import { countOf, formatNumber, listOf } from "@areaframe/base";
import { Random } from "@areaframe/core/statistics";
import type { JobContext } from "../../framework/context.ts";
import type { Options, Outcome } from "../../framework/job.ts";
import { checkRowCount } from "../../framework/spending.ts";
import { refuseOptions, usageError } from "../../framework/usage.ts";
import { parseCondition } from "./condition.ts";
import { type AdaptiveSampleDetails, sampleDetails, unvisitedUnit } from "./details.ts";
import { nextVisits } from "./next-visits.ts";
import type { drawOptions } from "./options.ts";
import { type Region, readRegion, type Units } from "./region.ts";
import { checkInitialIsFree, rowMaker, type SheetRow, spellingIn } from "./sheet.ts";
import { surveyOn, unitsMarked } from "./survey.ts";

export type DrawOptions = Options<typeof drawOptions>;

export interface DrawAdaptiveDetails extends AdaptiveSampleDetails {
  /** The number of units still to visit. At 0 the sample is complete. */
  unitsToVisit: number;
}

export type DrawOutcome = Outcome<SheetRow, DrawAdaptiveDetails>;

export async function run(options: DrawOptions, context: JobContext): Promise<DrawOutcome> {
  const outcome = await (options.sample === undefined ? drawAfresh : nextVisits)(options, context);
  checkRowCount(context, outcome.rows.length, "Draw fewer.");
  return outcome;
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
  const hasFrame = options.frame !== undefined;
  if (!hasFrame) {
    if (options.grid === undefined)
      throw usageError("grid", "ROWSxCOLS is needed, or a FRAME that lists every unit.");
    refuseOptions(
      options,
      ["condition", "neighbors"],
      "until there are observations, in a FRAME or --sample",
    );
  }
  if (options.condition === undefined) refuseOptions(options, ["neighborhood"], "without --condition");
  const condition = options.condition === undefined ? undefined : parseCondition(options.condition, y);
  const region = await readRegion(options, context, hasFrame ? "frame" : undefined, [condition?.column]);
  const { frame, layout, grid } = region;
  const size = region.size as number;
  if (n > size) throw usageError("n", `cannot be ${n}: the region has only ${countOf(size, "unit")}.`);

  const observations = y.map((column) => spellingIn(frame?.table, column));
  const own = frame?.table.columnNames ?? layout.columns;
  checkInitialIsFree(options.initial, [...own, ...observations]);
  const makeRow = rowMaker([...own, options.initial, ...observations]);
  const keys = drawKeys(region, n, context.seed());
  const drawn = `Drew ${countOf(n, "initial unit")} of ${formatNumber(size)} with seed ${context.seed()}`;
  const blanks = frame && !condition ? cellsToEmpty(frame, observations, context) : [];
  const rowOf = (key: number, initial: number): SheetRow => {
    const cells = frame
      ? Object.entries(frame.table.record(frame.unitOf.get(key) as number))
      : layout.cellsOf(key).map((cell, i) => [own[i], cell] as const);
    return makeRow(cells, blanks, [[options.initial, initial]]);
  };

  if (!condition) {
    const summary = [
      `${drawn}.`,
      `Visit them and fill in ${y.length ? listOf(y) : "a new column of observations"}, with 0 where there is nothing.`,
      "Then give the sheet to draw adaptive as --sample, with --y and --condition, for the neighbours to visit next.",
    ];
    const units = keys.map((key) => unvisitedUnit(layout.placeOf(key), true));
    const sizes = { populationSize: size, initialSize: n, finalSize: n };
    const details = {
      summary,
      grid: grid ?? null,
      ...sizes,
      condition: null,
      units,
      networks: [],
      unitsToVisit: n,
    };
    return { rows: keys.map((key) => rowOf(key, 1)), details };
  }
  const population = frame as Units;
  const initial = new Uint8Array(size);
  for (const key of keys) initial[population.unitOf.get(key) as number] = 1;
  const survey = surveyOn(population, region, condition, {
    values: population.table.numbers(condition.column),
    initial,
  });
  const units = unitsMarked(survey.reached);
  const details = sampleDetails(survey, { grid, condition: condition.text, units });
  const { networkCount, edgeCount } = survey.sample;
  const summary = [
    `${drawn}, which grew to a final sample of ${countOf(units.length, "unit")}.`,
    `It holds ${countOf(networkCount, "network")} with ${condition.text} and ${countOf(edgeCount, "edge unit")}.`,
    `Its values are those of ${population.table.name}, not of a visit: for an empty field sheet, leave out --condition.`,
  ];
  const rows = units.map((unit) => rowOf(population.keys[unit], initial[unit]));
  return { rows, details: { summary, ...details, unitsToVisit: 0 } };
}

/** A filled cell says that its unit was visited, so a field sheet must not take its observations from the frame. */
function cellsToEmpty(
  { table, layout }: Units,
  observations: string[],
  context: JobContext,
): [string, null][] {
  const places = layout.columns.map((column) => spellingIn(table, column));
  const repeated = table.columnNames.filter((column) => !places.includes(column));
  const emptied = repeated.filter((column) => observations.includes(column));
  if (emptied.length) {
    context.warn(
      "frame-values-left-out",
      `The sheet leaves ${listOf(emptied)} empty, whatever ${table.name} holds there: a filled cell would count as a visit. ` +
        "To grow the sample on the frame's values instead, give --condition.",
    );
  } else if (repeated.length && !observations.length) {
    context.warn(
      "frame-values-repeated",
      `The sheet repeats ${listOf(repeated)} from ${table.name}. Name the column of observations with --y, so that ` +
        "it starts empty: a filled cell counts as a visit.",
    );
  }
  return emptied.map((column) => [column, null]);
}

/** On a grid a seed draws the same units with a frame, in any order, as without one. */
function drawKeys({ frame, grid, size }: Region, count: number, seed: number): number[] {
  const positions = new Random(seed).sample(size as number, count);
  if (!frame) return positions;
  const keys = grid ? Float64Array.from(frame.keys).sort() : frame.keys;
  return positions.map((position) => keys[position]);
}
