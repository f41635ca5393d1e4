/** From points to the pixels that hold them, and back. */
import type { Warn } from "@areaframe/base";
import { type Crs, longitudeLatitude, sameCrs } from "../crs/index.ts";
import { boundsOf } from "../polygons/rings.ts";
import { cornersOf, toGrid, toWorld } from "../raster/grid.ts";
import type { RasterMap } from "../raster/index.ts";

export interface Points {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  crs: Crs;
}

/** Columns and rows of a map, from 0. They may lie off it, and are NaN for a point with no place. */
export interface Pixels {
  columns: Float64Array;
  rows: Float64Array;
}

type Move = (x: number, y: number) => { x: number; y: number };

/** Degrees are written to a tenth of a millimetre. */
const stepsInDegree = 1e9;

async function moverOf(from: Crs, to: Crs, warn: Warn): Promise<Move> {
  if (sameCrs(from, to)) return (x, y) => ({ x, y });
  return (await import("../crs/projection.ts")).transformBetween(from, to, warn);
}

function eastOf(seam: number, longitude: number): number {
  return longitude - 360 * Math.floor((longitude - seam) / 360);
}

/** The pixel that holds each point. One on a border goes to the later column or row, as in GDAL. */
export async function pixelsAt(map: RasterMap, { x, y, crs }: Points, warn: Warn): Promise<Pixels> {
  const move = await moverOf(crs, map.crs, warn);
  const [west, , east] = boundsOf(cornersOf(map));
  const columns = new Float64Array(x.length).fill(Number.NaN);
  const rows = columns.slice();
  for (let point = 0; point < x.length; point++) {
    if (crs.geographic && !(Math.abs(x[point]) <= 360 && Math.abs(y[point]) <= 90)) continue;
    const moved = move(x[point], y[point]);
    // A map may run from 0° to 360°, or across the antimeridian.
    const isAround = map.crs.geographic && (moved.x < west || moved.x >= east);
    const [column, row] = toGrid(map.transform, isAround ? eastOf(west, moved.x) : moved.x, moved.y);
    columns[point] = Math.floor(column);
    rows[point] = Math.floor(row);
  }
  return { columns, rows };
}

/** The longitude and latitude of each pixel's centre, in WGS 84. */
export async function degreesOfPixels(
  map: RasterMap,
  { columns, rows }: Pixels,
  warn: Warn,
): Promise<Points> {
  const move = await moverOf(map.crs, longitudeLatitude, warn);
  const centres = Array.from(columns, (column, i) =>
    move(...toWorld(map.transform, column + 0.5, rows[i] + 0.5)),
  );
  const rounded = (degrees: number): number => Math.round(degrees * stepsInDegree) / stepsInDegree + 0;
  return {
    x: centres.map(({ x }) => rounded(eastOf(-180, x))),
    y: centres.map(({ y }) => rounded(y)),
    crs: longitudeLatitude,
  };
}

/** The same points in WGS 84. */
export async function inDegrees({ x, y, crs }: Points, warn: Warn): Promise<Points> {
  const move = await moverOf(crs, longitudeLatitude, warn);
  const moved = Array.from(x, (own, i) => (Number.isNaN(own + y[i]) ? { x: own, y: y[i] } : move(own, y[i])));
  return { x: moved.map((place) => place.x), y: moved.map((place) => place.y), crs: longitudeLatitude };
}
