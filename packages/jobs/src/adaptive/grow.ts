import { type AreaframeError, countOf, inputError, type Warn } from "@areaframe/base";
import { type AdaptiveSample, growSample, type Networks } from "@areaframe/core/adaptive";
import type { Table } from "@areaframe/tables";
import type { Condition } from "./condition.ts";
import { warnOfNoNeighbors } from "./flags.ts";
import { listUnits, type Place } from "./layout.ts";
import { networksAmong, type Region, type Units } from "./units.ts";

/** What the design makes of a table's units, given their values and the initial ones. */
export interface Survey {
  networks: Networks;
  /** Each network's name in the result. */
  networkNames: string[];
  sample: AdaptiveSample;
  /** The values that the condition tests; NaN where a unit is still to visit. */
  values: Float64Array;
  initial: Uint8Array;
  /** 1 for each unit that the design reaches. */
  reached: Uint8Array;
  placeOf(unit: number): Place;
}

export function unitsMarked(marks: Uint8Array, mark = 1): number[] {
  const units: number[] = [];
  for (let unit = 0; unit < marks.length; unit++) if (marks[unit] === mark) units.push(unit);
  return units;
}

/** The column that marks the initial units, of which there must be one. */
export function initialIn(table: Table, column: string): Uint8Array {
  const initial = table.flags(column);
  if (initial.includes(1)) return initial;
  throw inputError(
    table.name,
    `${table.name} marks no unit as initial. Write 1 for each unit that was drawn at random.`,
  );
}

/** Follows the design from the initial units. Networks are named 1, 2, … as they are found, unless `names` are given. */
export function surveyOf(
  known: Pick<Survey, "networks" | "values" | "initial" | "placeOf">,
  populationSize: number,
  names?: string[],
): Survey {
  const { networks, initial } = known;
  const sample = growSample(networks, unitsMarked(initial), populationSize);
  const found = new Set(sample.parts.slice(0, sample.networkCount));
  const reached = Uint8Array.from(networks.networkOf, (network) => Number(found.has(network)));
  for (const unit of sample.parts.slice(sample.networkCount)) reached[unit] = 1;
  const networkNames = names ?? [];
  if (!names) for (let i = 0; i < sample.networkCount; i++) networkNames[sample.parts[i]] = String(i + 1);
  return { ...known, networkNames, sample, reached };
}

export function surveyOn(
  units: Units,
  region: Region,
  condition: Condition,
  observed: Pick<Survey, "values" | "initial">,
): Survey {
  const networks = networksAmong(units, condition.meets(observed.values));
  const placeOf = (unit: number): Place => units.layout.placeOf(units.keys[unit]);
  return surveyOf({ ...observed, networks, placeOf }, region.size ?? Number.NaN);
}

/** Refuses a sampled unit that the frame lacks, and warns of one that could bring in no neighbour. */
export function checkInRegion(units: Units, { frame, layout }: Region, survey: Survey, warn: Warn): void {
  const outside = frame ? units.keys.findIndex((key) => !frame.unitOf.has(key)) : -1;
  if (outside >= 0) {
    const problem = `gives the unit ${layout.nameOf(units.keys[outside])}, which ${frame?.table.name} lacks. Correct either.`;
    throw units.table.error(outside, layout.columns[0], problem);
  }
  if (!("file" in layout)) return;
  const alone = units.keys.filter(
    (key, unit) => survey.networks.networkOf[unit] >= 0 && !layout.neighborsOf(key).length,
  );
  warnOfNoNeighbors(layout, alone, warn);
}

/** The keys of the units that the design brings in but the table lacks, each with a unit that brings it in. */
export function missingNeighbors(
  { keys, layout, unitOf }: Units,
  { frame }: Region,
  survey: Survey,
): Map<number, number> {
  const missing = new Map<number, number>();
  keys.forEach((key, unit) => {
    if (!survey.reached[unit] || survey.networks.networkOf[unit] < 0) return;
    for (const neighbor of layout.neighborsOf(key)) {
      if (!unitOf.has(neighbor) && (!frame || frame.unitOf.has(neighbor))) missing.set(neighbor, unit);
    }
  });
  return missing;
}

/** Names the units that nothing brought in, if there are any. */
export function strayError(
  { table, layout, keys }: Units,
  survey: Survey,
  condition: Condition,
  initialColumn: string,
): AreaframeError | undefined {
  const [first, ...others] = unitsMarked(survey.reached, 0);
  if (first === undefined) return undefined;
  const otherKeys = others.map((unit) => keys[unit]);
  const rest = others.length
    ? ` The same goes for ${countOf(others.length, "other unit")}: ${listUnits(layout, otherKeys)}.`
    : "";
  return table.error(
    first,
    initialColumn,
    `says that the unit ${layout.nameOf(keys[first])} was not drawn, and nothing brought it in: no chain of ` +
      `neighbours with ${condition.text} leads to it from an initial unit.${rest} ` +
      "Check --condition and the neighbourhood; or mark it as initial if it was drawn, and remove it if not.",
  );
}
