/** From a point's labels and map class to its cell: as classes, or with `--continuous` as shares of one item. */
import { compareLabels, isUnmapped } from "@areaframe/base";
import { type Cell, type Label, meanShares, noClass, voteShares } from "@areaframe/core/map-accuracy";
import { itemNameOf } from "../shared/derived/read-dates.ts";
import { type Point, partsOf } from "./gather-points.ts";
import type { Inputs } from "./inputs.ts";
import type { EstimateOptions } from "./options.ts";

export interface Classing {
  classes: string[];
  cellOf(point: Point): Omit<Cell, "stratum" | "count">;
}

/** A point as it was labelled at each date. Without dates it is itself. */
export function atEachDate(point: Point, { dates = [] }: EstimateOptions): Point[] {
  const earlier = dates.slice(0, -1).map((_, d) => {
    const rows = point.rows.map((row) => ({ ...row, label: row.earlier?.[d] }));
    return { ...point, parts: partsOf(rows) };
  });
  return [...earlier, point];
}

function labelsOf(
  point: Point,
  options: EstimateOptions,
  read: (own: Point) => Label[],
): Pick<Cell, "labels" | "dated"> {
  const dated = atEachDate(point, options).map(read);
  return { labels: dated[dated.length - 1], ...(options.dates && { dated }) };
}

function byClass(points: readonly Point[], { mapped }: Inputs, options: EstimateOptions): Classing {
  const found = points.flatMap((point) => [
    point.first.map ?? [],
    ...atEachDate(point, options).flatMap(({ parts }) => parts),
  ]);
  const listed = mapped?.names.filter((name) => !isUnmapped(name)) ?? [];
  const classes = [...new Set([...listed, ...found.flat()])].sort(compareLabels);
  const places = new Map<string | undefined, number>(classes.map((name, place) => [name, place]));
  const read = (point: Point): Label[] =>
    voteShares(point.parts, options.disputes).map(({ label, ...shares }) => ({
      reference: places.get(label) as number,
      ...shares,
    }));
  return {
    classes,
    cellOf: (point) => ({
      mapped: places.get(point.first.map) ?? noClass,
      ...labelsOf(point, options, read),
    }),
  };
}

/** The two classes are the item and the rest of the pixel. A point that has several labels takes their mean. */
function byShare(options: EstimateOptions): Classing {
  const item = itemNameOf(options.dates ?? [options.reference]);
  const read = ({ parts }: Point): Label[] => meanShares(parts.map((labels) => labels.map(Number)));
  return {
    classes: [item, item === "other" ? "rest" : "other"],
    cellOf(point) {
      const { map } = point.first;
      const labels = labelsOf(point, options, read);
      if (map === undefined) return { mapped: noClass, ...labels };
      // Where the map has no data, it shows none of the item.
      const share = isUnmapped(map) ? 0 : Number(map);
      return { mapped: Number(share < 0.5), mappedShares: [share, 1 - share], ...labels };
    },
  };
}

export function classingOf(points: readonly Point[], inputs: Inputs, options: EstimateOptions): Classing {
  return options.continuous ? byShare(options) : byClass(points, inputs, options);
}
