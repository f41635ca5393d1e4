import {
  type EstimateRow,
  type EvaluateRow,
  formatPercent,
  formatToError,
  groupBy,
  type Result,
  seriesKey,
} from "@areaframe/base";
import {
  countyRowsByClass,
  estimatorsOf,
  hasClassRows,
  kindOf,
  levelOf,
  seriesLabel,
} from "@areaframe/report/view";
import { noValuePaint, ramp } from "./map-picture.ts";
import type { Paint } from "./picture.ts";

type Row = EstimateRow & EvaluateRow;

export interface MappedArea {
  area: string;
  value: number | null;
  text: string;
  row: Row;
}

/** The rows of one variable by one estimator. */
export interface Layer {
  name: string;
  rows: Row[];
}

export const measures = {
  estimate: ["estimate", "cv"],
  evaluate: ["cv", "coverage"],
} as const;

type Measure = (typeof measures)[keyof typeof measures][number];

export const measureNames: Record<Measure, string> = { estimate: "estimate", cv: "CV", coverage: "coverage" };

export function layersOf(result: Result): Layer[] {
  const all = hasClassRows(result) ? countyRowsByClass(result).flat() : result.rows;
  const inAreas = (all as Row[]).filter(({ area }) => area !== null);
  return [...groupBy(inAreas, seriesKey).values()].flatMap((rows) =>
    estimatorsOf(result, rows).map((name) => ({
      name: `${seriesLabel(result, rows[0])}, by ${name}`,
      rows: rows.filter(({ estimator }) => estimator === name),
    })),
  );
}

/** The areas from the largest value down, and then those with none. */
export function rankAreas({ rows }: Layer, measure: Measure): MappedArea[] {
  return rows
    .map((row) => ({
      area: row.area as string,
      value: row[measure],
      text: measure === "estimate" ? formatToError(row.estimate, row.se) : formatPercent(row[measure]),
      row,
    }))
    .sort((a, b) => Number(a.value === null) - Number(b.value === null) || Number(b.value) - Number(a.value));
}

/** The ranked areas in fifths, from the top step of the ramp down. Equal values share a step. */
export function stepsOf(ranked: readonly MappedArea[]): Map<Paint, MappedArea[]> {
  const known = ranked.filter(({ value }) => value !== null).length;
  const firstWith = new Map(ranked.map(({ value }, i) => [value, i] as const).reverse());
  return groupBy(ranked, ({ value }) => {
    const step = Math.floor(((firstWith.get(value) ?? 0) * ramp.length) / known);
    return value === null ? noValuePaint : ramp[ramp.length - 1 - step];
  });
}

export function describeArea(result: Result, row: Row): string {
  const flags = row.flags.length ? `; ${row.flags.join(", ")}` : "";
  const cv = `CV ${formatPercent(row.cv)}`;
  if (kindOf(result) === "evaluate") return `${cv}, coverage ${formatPercent(row.coverage)}${flags}`;
  const [estimate, lower, upper] = [row.estimate, row.lower, row.upper].map((value) =>
    formatToError(value, row.se),
  );
  const interval = row.lower === null ? "" : `, ${levelOf(result)} interval ${lower} to ${upper}`;
  return `${estimate}${interval}, ${cv}, n ${row.n}${flags}`;
}
