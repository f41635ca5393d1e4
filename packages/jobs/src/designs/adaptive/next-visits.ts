import { countOf, quote } from "@areaframe/base";
import type { JobContext } from "../../framework/context.ts";
import { refuseOptions, usageError } from "../../framework/usage.ts";
import { parseCondition } from "./condition.ts";
import { sampleDetails } from "./details.ts";
import type { DrawOptions, DrawOutcome } from "./draw.ts";
import { listUnits } from "./layout.ts";
import { readRegion, unitsIn } from "./region.ts";
import { rowMaker, spellingIn } from "./sheet.ts";
import { checkInRegion, initialIn, missingNeighbors, strayError, surveyOn } from "./survey.ts";

/** The field sheet as it stands, and below it an empty row for each neighbour that it lacks. */
export async function nextVisits(options: DrawOptions, context: JobContext): Promise<DrawOutcome> {
  refuseOptions(options, ["n", "seed"], "with --sample, whose initial units are already drawn");
  if (options.dropMissing) {
    throw usageError("dropMissing", "has no use with --sample, whose empty rows are the units to visit.");
  }
  const { y = [], condition: test = "" } = options;
  if ((options.grid ?? options.frame ?? options.neighbors) === undefined) {
    throw usageError("grid", "ROWSxCOLS, a FRAME or --neighbors is needed, to tell which neighbours exist.");
  }
  const condition = parseCondition(test, y);
  const region = await readRegion(options, context, options.frame === undefined ? undefined : "frame");
  const { layout, frame } = region;
  const table = await context.table("sample");
  const units = unitsIn(table, layout);
  const values = table.optionalNumbers(condition.column);
  const survey = surveyOn(units, region, condition, { values, initial: initialIn(table, options.initial) });
  checkInRegion(units, region, survey, context);
  const added = [...missingNeighbors(units, region, survey).keys()].sort((a, b) => a - b);
  const waiting = units.keys.filter((_, unit) => survey.reached[unit] && Number.isNaN(values[unit]));
  const toVisit = waiting.concat(added);
  // A unit visited ahead of its turn may yet be brought in by one that is still to visit.
  const stray = strayError(units, survey, condition, options.initial);
  if (stray && !toVisit.length) throw stray;
  if (stray) context.warn("stray-unit", stray.message);

  const spell = (column: string): string => spellingIn(table, column);
  const observations = new Set([condition.column, ...y].map(spell));
  const makeRow = rowMaker([...table.columnNames, ...observations]);
  const knownOf = (key: number): [string, string | number | boolean | null][] =>
    Object.entries(frame?.table.record(frame.unitOf.get(key) as number) ?? {}).filter(
      ([column]) => table.columnNames.includes(column) && !observations.has(column),
    );
  const newRows = added.map((key) => {
    const place = layout.cellsOf(key).map((cell, i) => [spell(layout.columns[i]), cell] as const);
    return makeRow(knownOf(key), place, [[spell(options.initial), 0]]);
  });
  const listed = units.keys.map((_, unit) => unit);
  const rows = listed.map((unit) => makeRow(Object.entries(table.record(unit)))).concat(newRows);

  const lacking = added.map(layout.placeOf);
  const details = sampleDetails(survey, {
    grid: region.grid,
    condition: condition.text,
    units: listed,
    lacking,
  });
  const found = `${countOf(survey.sample.networkCount, "network")} with ${condition.text}`;
  const visited = countOf(values.filter((value) => !Number.isNaN(value)).length, "unit");
  const summary = toVisit.length
    ? [
        `${countOf(toVisit.length, "unit")} still to visit: ${listUnits(layout, toVisit, 8)}.`,
        `Fill in ${quote(spell(condition.column))} wherever it is empty, with 0 where there is nothing, and run this again.`,
        `So far ${visited} visited and ${found} found.`,
      ]
    : [
        `The sample is complete: ${visited} visited and ${found} found.`,
        "Give it to estimate adaptive as it is.",
      ];
  return { rows, details: { summary, ...details, unitsToVisit: toVisit.length } };
}
