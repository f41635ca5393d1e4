/** Lays last year's survey on this year's frame, and refuses one that had another frame or other strata. */
import { formatNumber, listOf, quote, type Warn } from "@areaframe/base";
import type { Parts, Season } from "@areaframe/core/change";
import { addUp } from "@areaframe/core/small-area";
import { sumBy } from "@areaframe/core/statistics";
import { joinIdentifiers } from "@areaframe/tables";
import type { KeptVariable } from "./kept-reports.ts";
import { type Previous, refusal } from "./read-previous.ts";
import type { MatchedSurvey } from "./surveys.ts";

const sameFrame =
  "Change needs the same frame and strata in both years. Give last year's, or leave out --previous.";

/** Land that was counted on two maps' pixels may differ by this share of its area. */
const countingSlack = 0.02;

/** This year's place for each of last year's names. */
export interface Alignment {
  areas: Map<string, number>;
  strata: Map<string, number>;
  /** For each of this year's cells, last year's, or −1. */
  cells: Int32Array;
  /** Last year's segments and then the earlier ones, spelt as they are this year. */
  ids: string[];
}

function sameNames(
  kind: string,
  before: string[],
  after: string[],
  previous: Previous,
  warn: Warn,
): Map<string, number> {
  const { indices } = joinIdentifiers(
    { file: previous.file, names: before },
    { file: "this year's frame", names: after },
    warn,
  );
  const found = new Set(indices);
  const [gone, added] = [before.filter((_, i) => indices[i] < 0), after.filter((_, i) => !found.has(i))];
  if (gone.length) throw refusal(previous, `has ${kind} that this year lacks: ${listOf(gone)}. ${sameFrame}`);
  if (added.length)
    throw refusal(
      previous,
      `lacks ${kind} that this year has: ${listOf(added)}. ${sameFrame}`,
      kind === "areas" ? added : [],
    );
  return new Map(before.map((name, i) => [name, indices[i]]));
}

function alignCells(
  previous: Previous,
  now: MatchedSurvey,
  { areas, strata }: Pick<Alignment, "areas" | "strata">,
): Int32Array {
  const { frame, isStratified } = now.survey;
  const { cells, sizesAreApproximate } = previous.reports;
  const ground = cells.every((cell) => cell.ground !== undefined) ? now.ground : undefined;
  const amounts = ground ?? frame.size;
  const keyOf = (area: number, stratum: number): number => area * frame.stratumCount + stratum;
  const keys = cells.map(({ area, stratum }) =>
    keyOf(areas.get(area) as number, strata.get(stratum) as number),
  );
  const before = new Map(
    keys.map((key, cell) => [key, ground ? (cells[cell].ground as number) : cells[cell].size]),
  );
  const after = new Map(
    Array.from(amounts, (amount, cell) => [keyOf(frame.area[cell], frame.stratum[cell]), amount]),
  );
  const wholes = sumBy(frame.area, frame.areaCount, (cell) => amounts[cell]);
  const slack = sizesAreApproximate || now.sizesAreApproximate ? countingSlack : 1e-9;
  for (const key of new Set([...before.keys(), ...after.keys()])) {
    const [k, h] = [Math.floor(key / frame.stratumCount), key % frame.stratumCount];
    const [then, own] = [before.get(key) ?? 0, after.get(key) ?? 0];
    if (Math.abs(own - then) <= slack * wholes[k]) continue;
    const where = `area ${quote(now.survey.areas[k])}${isStratified ? ` in stratum ${quote(now.survey.strata[h])}` : ""}`;
    const had = ground ? `a land area of ${formatNumber(then, 6)}` : `${formatNumber(then, 6)} segments`;
    throw refusal(
      previous,
      `has ${had} for ${where}, and this year has ${formatNumber(own, 6)}. ${sameFrame}`,
      [now.survey.areas[k]],
    );
  }
  const cellOf = new Map(keys.map((key, cell) => [key, cell]));
  return frame.area.map((k, cell) => cellOf.get(keyOf(k, frame.stratum[cell])) ?? -1);
}

/** A segment keeps its stratum and its area. Where pixels decide its area, a few on the borders may change it. */
function checkSegments(previous: Previous, now: MatchedSurvey, { areas, strata, ids }: Alignment): void {
  const { frame, cell } = now.survey;
  const { segments, earlier } = previous.reports;
  const cellOf = new Map(now.ids.map((id, i) => [id, cell[i]]));
  const shared = [...segments, ...earlier].flatMap(
    (kept: { segment: string; stratum: string; area?: string }, i) => {
      const own = cellOf.get(ids[i]);
      return own === undefined ? [] : { ...kept, k: frame.area[own], h: frame.stratum[own] };
    },
  );
  const refuse = (segment: string, kind: string, before: unknown, after: string): never => {
    const problem = `has segment ${quote(segment)} in ${kind} ${quote(before)}, and ${now.file} has it in ${quote(after)}.`;
    throw refusal(
      previous,
      `${problem} A segment's name must stand for the same land in every year. ${sameFrame}`,
      kind === "area" ? [String(before), after] : [],
    );
  };
  const restratified = shared.find(({ stratum, h }) => strata.get(stratum) !== h);
  if (restratified)
    refuse(restratified.segment, "stratum", restratified.stratum, now.survey.strata[restratified.h]);
  const moved = shared.filter(({ area, k }) => area !== undefined && areas.get(area) !== k);
  if (moved.length > (now.ground ? shared.length / 10 : 0))
    refuse(moved[0].segment, "area", moved[0].area, now.survey.areas[moved[0].k]);
}

export function align(previous: Previous, now: MatchedSurvey, warn: Warn): Alignment {
  const { reports, file } = previous;
  const all = [...reports.segments, ...reports.earlier];
  const namesOf = (...lists: string[][]): string[] => [...new Set(lists.flat())];
  const keptAreas = namesOf(
    reports.areas,
    reports.cells.map(({ area }) => area),
  );
  const keptStrata = namesOf([...reports.cells, ...all].map(({ stratum }) => stratum));
  const places = {
    areas: sameNames("areas", keptAreas, now.survey.areas, previous, warn),
    strata: sameNames("strata", keptStrata, now.survey.strata, previous, warn),
  };
  const names = all.map(({ segment }) => segment);
  const { indices } = joinIdentifiers({ file, names }, { file: now.file, names: now.ids }, warn);
  const alignment = {
    ...places,
    cells: alignCells(previous, now, places),
    ids: names.map((name, i) => now.ids[indices[i]] ?? name),
  };
  checkSegments(previous, now, alignment);
  return alignment;
}

/** One of last year's variables, on this year's cells and targets. */
export function lastSeason(
  kept: KeptVariable,
  { reports }: Previous,
  { survey: { frame } }: MatchedSurvey,
  { areas, strata, cells, ids }: Alignment,
): Season {
  const all = [...reports.segments, ...reports.earlier];
  const partsOf = (values: number[]): Parts =>
    new Map(values.map((part, i) => [ids[i], { stratum: strata.get(all[i].stratum) as number, part }]));
  const ofTargets = (values: (number | null)[]): Float64Array => {
    const totals = new Float64Array(frame.areaSize.length);
    for (const [i, name] of reports.areas.entries())
      totals[areas.get(name) as number] = values[i] ?? Number.NaN;
    return addUp(frame, totals);
  };
  return {
    ids: ids.slice(0, reports.segments.length),
    y: Float64Array.from(kept.y),
    x: kept.x.map((values) => Float64Array.from(values)),
    xTotals: kept.xTotals.map((totals) => Float64Array.from(cells, (cell) => totals[cell] ?? 0)),
    total: kept.total,
    parts: partsOf(kept.parts),
    unseen: ofTargets(kept.unseen),
    composite: { totals: ofTargets(kept.composite.totals), parts: partsOf(kept.composite.parts) },
  };
}
