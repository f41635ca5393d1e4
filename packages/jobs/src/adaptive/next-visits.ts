import type { Warn } from "@areaframe/base";
import type { Cell } from "@areaframe/tables";
import type { Outcome } from "../framework/job.ts";
import { refuseOptions, usageError } from "../framework/usage.ts";
import { type Condition, parseCondition } from "./condition.ts";
import { sampleDetails } from "./describe-sample.ts";
import { missingNeighbors, strayError } from "./grow.ts";
import type { DrawOptions } from "./options.ts";
import type { FieldSheet } from "./read-sample.ts";
import type { DrawAdaptiveDetails, SheetRow } from "./results.ts";
import { rowMaker, spellingIn } from "./sheet.ts";
import { summarizeVisits } from "./summary.ts";

/** Checks the options for carrying on with a field sheet, and returns their condition. */
export function checkSheetOptions(options: DrawOptions): Condition {
  refuseOptions(options, ["n", "seed"], "with --sample, whose initial units are already drawn");
  if (options.dropMissing) {
    throw usageError("dropMissing", "has no use with --sample, whose empty rows are the units to visit.");
  }
  const { y = [], condition: test = "" } = options;
  if ((options.grid ?? options.frame ?? options.neighbors) === undefined) {
    throw usageError("grid", "ROWSxCOLS, a FRAME or --neighbors is needed, to tell which neighbours exist.");
  }
  return parseCondition(test, y);
}

/** The field sheet as it stands, and below it an empty row for each neighbour that it lacks. */
export function nextVisits(
  sheet: FieldSheet,
  condition: Condition,
  options: DrawOptions,
  warn: Warn,
): Outcome<SheetRow, DrawAdaptiveDetails> {
  const { region, units, survey } = sheet;
  const added = [...missingNeighbors(units, region, survey).keys()].sort((a, b) => a - b);
  const waiting = units.keys.filter((_, unit) => survey.reached[unit] && Number.isNaN(survey.values[unit]));
  const toVisit = waiting.concat(added);
  // A unit visited ahead of its turn may yet be brought in by one that is still to visit.
  const stray = strayError(units, survey, condition, options.initial);
  if (stray && !toVisit.length) throw stray;
  if (stray) warn("stray-unit", stray.message);

  const details = sampleDetails(survey, {
    grid: region.grid,
    condition: condition.text,
    units: units.keys.map((_, unit) => unit),
    lacking: added.map(region.layout.placeOf),
  });
  const summary = summarizeVisits(sheet, toVisit, condition);
  return {
    rows: extendSheet(sheet, added, condition, options),
    details: { summary, ...details, unitsToVisit: toVisit.length },
  };
}

function extendSheet(
  { region: { layout, frame }, units: { table, keys } }: FieldSheet,
  added: number[],
  condition: Condition,
  { y = [], initial }: DrawOptions,
): SheetRow[] {
  const spell = (column: string): string => spellingIn(table, column);
  const observations = new Set([condition.column, ...y].map(spell));
  const makeRow = rowMaker([...table.columnNames, ...observations]);
  const knownOf = (key: number): [string, Cell][] =>
    Object.entries(frame?.table.record(frame.unitOf.get(key) as number) ?? {}).filter(
      ([column]) => table.columnNames.includes(column) && !observations.has(column),
    );
  const newRows = added.map((key) => {
    const place = layout.cellsOf(key).map((cell, i) => [spell(layout.columns[i]), cell] as const);
    return makeRow(knownOf(key), place, [[spell(initial), 0]]);
  });
  return keys.map((_, unit) => makeRow(Object.entries(table.record(unit)))).concat(newRows);
}
