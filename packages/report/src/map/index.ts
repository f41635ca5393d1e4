/** The areas of a result on a flat, equal-area sheet, for the report's maps and the dashboard's. */
import type { Outline } from "@areaframe/base";
import { geoAzimuthalEqualArea, geoCentroid } from "d3-geo";

export interface FlatMap {
  /** Rings of [x, y] from the top left corner, with y downwards. The longer side is 1. */
  outlines: Outline[];
  width: number;
  height: number;
}

export function flatten(outlines: readonly Outline[]): FlatMap {
  const points = { type: "MultiPoint" as const, coordinates: outlines.flatMap(({ rings }) => rings.flat()) };
  const [longitude, latitude] = geoCentroid(points);
  const project = geoAzimuthalEqualArea().rotate([-longitude, -latitude]);
  const place = (point: [number, number]): [number, number] => project(point) ?? [0, 0];
  const [left, top, right, bottom] = points.coordinates
    .map(place)
    .reduce(
      (box, [x, y]) => [Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y)],
      [Infinity, Infinity, -Infinity, -Infinity],
    );
  const side = Math.max(right - left, bottom - top) || 1;
  return {
    outlines: outlines.map(({ area, rings }) => ({
      area,
      rings: rings.map((ring) => ring.map(place).map(([x, y]) => [(x - left) / side, (y - top) / side])),
    })),
    width: (right - left) / side,
    height: (bottom - top) / side,
  };
}
