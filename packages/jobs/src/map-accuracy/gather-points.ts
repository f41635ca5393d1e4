/** From rows to points, each of which may have been labelled several times. */
import { groupBy, quote, type Warn } from "@areaframe/base";
import type { EstimateOptions } from "./options.ts";
import { type LabelRow, nameOfRow, type SampleFile } from "./read-rows.ts";

export interface Point {
  name: string;
  file: SampleFile;
  /** The first of its rows, which all lie in one place. */
  first: LabelRow;
  rows: LabelRow[];
  /** The labels of each sample within it that has some. Most points are one sample. */
  parts: string[][];
}

/** Rows of one point may lie about 50 m apart, as coordinates are rounded and plots have a size. */
const tolerance = { degrees: 0.0005, metres: 50 };

function isSamePoint(
  { first, file }: Point,
  row: LabelRow,
  { crs }: SampleFile,
  options: EstimateOptions,
): boolean {
  if ((options.map && first.map !== row.map) || (options.stratum && first.stratum !== row.stratum))
    return false;
  if (!crs || crs.name !== file.crs?.name) return true;
  return !(
    Math.hypot(first.x - row.x, first.y - row.y) > (crs.geographic ? tolerance.degrees : tolerance.metres)
  );
}

function partsOf(rows: readonly LabelRow[]): string[][] {
  const labelled = rows.filter(({ label }) => label !== undefined);
  const isOneSample = new Set(labelled.flatMap(({ part }) => part ?? [])).size < 2;
  return Array.from(groupBy(labelled, ({ part }) => isOneSample || part).values(), (own) =>
    own.flatMap(({ label }) => label ?? []),
  );
}

/** Rows are of one point if they share its identifier and place, or with no identifier its very coordinates. */
export function gatherPoints(files: readonly SampleFile[], options: EstimateOptions, warn: Warn): Point[] {
  const points: Point[] = [];
  const byKey = new Map<string, Point[]>();
  let reused: string | undefined;
  for (const file of files) {
    for (const row of file.rows) {
      const key = row.id ?? (Number.isNaN(row.x) ? undefined : `${row.x}\n${row.y}`);
      const namesakes = (key === undefined ? undefined : byKey.get(key)) ?? [];
      const same = namesakes.find((point) => isSamePoint(point, row, file, options));
      if (same) {
        same.rows.push(row);
        continue;
      }
      if (namesakes.length && options.point) {
        const { table } = namesakes[0].file;
        const other = `${table.name}, ${table.rowNoun} ${table.rowNumber(namesakes[0].first.row)}`;
        throw file.table.error(
          row.row,
          options.point,
          `is also the point of ${other}, whose place, map class or stratum differs. Give each point a name of its own.`,
        );
      }
      if (namesakes.length) reused ??= row.id;
      const point = { name: nameOfRow(file, row), file, first: row, rows: [row], parts: [] };
      points.push(point);
      // A number that many places share names no point, and searching them all would be slow.
      if (key !== undefined) byKey.set(key, [...namesakes.slice(-20), point]);
    }
  }
  if (reused !== undefined)
    warn(
      "point-names-reused",
      `Some rows share a point's name, such as ${quote(reused)}, but not its place, map class or stratum. They were taken as different points, drawn each on its own.`,
    );
  for (const point of points) point.parts = partsOf(point.rows);
  return points;
}

/** Each class's share of a point, and the least and most that it could be if the disputes were settled. */
export function sharesOf({ parts }: Point): { label: string; share: number; least: number; most: number }[] {
  return [...new Set(parts.flat())].sort().map((label) => {
    const votes = parts.map((labels) => labels.filter((own) => own === label).length / labels.length);
    const meanOf = (value: (vote: number) => number): number =>
      votes.reduce((total, vote) => total + value(vote), 0) / votes.length;
    return { label, share: meanOf((vote) => vote), least: meanOf(Math.floor), most: meanOf(Math.ceil) };
  });
}
