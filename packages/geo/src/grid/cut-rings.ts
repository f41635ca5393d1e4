/** Cuts layers of polygons along the lines of a grid. */
import type { Warn } from "@areaframe/base";
import { groundOf } from "../crs/ground.ts";
import { reprojectPolygons } from "../crs/reproject.ts";
import type { LabelledPolygons } from "../polygons/geometries.ts";
import { polygonsOf, signedArea } from "../polygons/rings.ts";
import type { SquareGrid } from "./square-grid.ts";

/** Columns and rows in turn. A zone's ground is where its rings wind a positive number of times. */
export interface ZoneRing {
  layer: number;
  zone: number;
  points: number[];
}

/** How far a reprojected edge may stray, in metres. */
const tolerance = 0.01;

export async function ringsOnGrid(
  { polygons, crs, ids }: LabelledPolygons,
  layer: number,
  grid: SquareGrid,
  warn: Warn,
): Promise<ZoneRing[]> {
  const { metresPerUnit } = await groundOf(grid.crs);
  const set = await reprojectPolygons(polygons, crs, grid.crs, tolerance / metresPerUnit, warn);
  return Array.from(ids.codes).flatMap((zone, feature) =>
    polygonsOf(set, feature).flatMap((rings) =>
      rings.map((ring, index) => {
        // Rows run southward, which turns a ring over. Read backward, its y comes before its x.
        const isKept = signedArea(ring) < 0 === (index === 0);
        const points = Array.from(ring, (_, at) => {
          const value = ring[isKept ? at : (ring.length - 1 - at) ^ 1];
          return (at % 2 ? grid.north - value : value - grid.west) / grid.side;
        });
        return { layer, zone, points };
      }),
    ),
  );
}

/**
 * The parts of the rings either side of a line (Sutherland and Hodgman). A part may double back along the line, which
 * changes no winding. An edge is cut at the same point whichever way it runs, so neighbours keep one border.
 */
function halve(rings: readonly ZoneRing[], axis: number, line: number): ZoneRing[][] {
  const halves: ZoneRing[][] = [[], []];
  for (const { layer, zone, points } of rings) {
    const parts: number[][] = [[], []];
    const hasGround = [false, false];
    for (let at = 0, before = points.length - 2; at < points.length; before = at, at += 2) {
      const from = points[before + axis] - line;
      const to = points[at + axis] - line;
      if ((from < 0 && to > 0) || (from > 0 && to < 0)) {
        const [low, high] = from < 0 ? [before, at] : [at, before];
        const share = (line - points[low + axis]) / (points[high + axis] - points[low + axis]);
        const along = points[low + 1 - axis] + share * (points[high + 1 - axis] - points[low + 1 - axis]);
        for (const part of parts) part.push(axis ? along : line, axis ? line : along);
      }
      if (to <= 0) parts[0].push(points[at], points[at + 1]);
      if (to >= 0) parts[1].push(points[at], points[at + 1]);
      if (to !== 0) hasGround[Number(to > 0)] = true;
    }
    for (const half of [0, 1])
      if (hasGround[half] && Math.abs(signedArea(parts[half])) > 1e-12)
        halves[half].push({ layer, zone, points: parts[half] });
  }
  return halves;
}

/** Visits each square that the first layer reaches, with the parts of all rings that lie in it. */
export function cutIntoSquares(
  all: readonly ZoneRing[],
  grid: SquareGrid,
  visit: (row: number, column: number, rings: readonly ZoneRing[]) => void,
): void {
  const cut = (
    rings: readonly ZoneRing[],
    left: number,
    top: number,
    right: number,
    bottom: number,
  ): void => {
    if (!rings.some(({ layer }) => layer === 0)) return;
    if (right - left > bottom - top) {
      const middle = (left + right) >> 1;
      const [west, east] = halve(rings, 0, middle);
      cut(west, left, top, middle, bottom);
      cut(east, middle, top, right, bottom);
    } else if (bottom - top > 1) {
      const middle = (top + bottom) >> 1;
      const [north, south] = halve(rings, 1, middle);
      cut(north, left, top, right, middle);
      cut(south, left, middle, right, bottom);
    } else visit(top, left, rings);
  };
  const [, fromWest] = halve(all, 0, -0.5);
  const [, fromNorth] = halve(fromWest, 1, -0.5);
  const [toEast] = halve(fromNorth, 0, grid.columns + 0.5);
  cut(halve(toEast, 1, grid.rows + 0.5)[0], 0, 0, grid.columns, grid.rows);
}
