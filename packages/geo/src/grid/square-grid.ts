/** A grid of squares of one ground area, laid over a region. */

import type { Warn } from "@areaframe/base";
import { type Crs, crsFromProjString, longitudeLatitude, squareMetresInHectare } from "../crs/crs.ts";
import { type Ground, groundAreaScale, groundOf, radiansPerDegree } from "../crs/ground.ts";
import { reprojectPolygons } from "../crs/reproject.ts";
import { type PolygonSet, quadrilaterals } from "../polygons/polygon-set.ts";
import { type Bounds, boundsOf } from "../polygons/rings.ts";
import type { Affine } from "../raster/grid.ts";

/** Rows count southward and columns eastward, from 0. Lengths are in the units of `crs`. */
export interface SquareGrid {
  crs: Crs;
  west: number;
  north: number;
  side: number;
  rows: number;
  columns: number;
}

/** A map's own system serves if its squares are within this share of their area, and of being square. */
const slack = { area: 0.005, shape: 0.1 };
/** A region that passes a line of the grid by less than this much of a side opens no new row or column. */
const overhang = 1e-6;

/** The ratio of the longest to the shortest ground distance that a step of the map can be, at a place. */
function stretchAt({ toLongitudeLatitude, metresPerUnit }: Ground, x: number, y: number): number {
  const inSpace = (east: number, north: number): number[] => {
    const place = toLongitudeLatitude(x + east / metresPerUnit, y + north / metresPerUnit);
    const [longitude, latitude] = [place.x * radiansPerDegree, place.y * radiansPerDegree];
    return [
      Math.cos(latitude) * Math.cos(longitude),
      Math.cos(latitude) * Math.sin(longitude),
      Math.sin(latitude),
    ];
  };
  const here = inSpace(0, 0);
  const [across, up] = [inSpace(1000, 0), inSpace(0, 1000)].map((to) =>
    to.map((value, i) => value - here[i]),
  );
  const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const mean = (dot(across, across) + dot(up, up)) / 2;
  const gap = Math.hypot(dot(across, across) - mean, dot(across, up));
  return Math.sqrt((mean + gap) / (mean - gap));
}

async function keepsSquares(crs: Crs, ground: Ground, [west, south, east, north]: Bounds): Promise<boolean> {
  if (crs.geographic) return false;
  const scale = await groundAreaScale(crs);
  return [west, (west + east) / 2, east].every((x) =>
    [south, (south + north) / 2, north].every((y) => {
      const area = (typeof scale === "number" ? scale : scale(x, y)) / ground.metresPerUnit ** 2;
      return Math.abs(area - 1) <= slack.area && stretchAt(ground, x, y) <= 1 + slack.shape;
    }),
  );
}

function equalAreaAround(ground: Ground, [west, south, east, north]: Bounds): Crs {
  const { x, y } = ground.toLongitudeLatitude((west + east) / 2, (south + north) / 2);
  const [longitude, latitude] = [x - 360 * Math.round(x / 360), y].map((degrees) =>
    Number(degrees.toFixed(2)),
  );
  return crsFromProjString(
    `Lambert's equal-area projection about ${longitude}, ${latitude}`,
    `+proj=laea +lat_0=${latitude} +lon_0=${longitude} +x_0=0 +y_0=0 +datum=WGS84 +units=m`,
  );
}

function gridOver(
  crs: Crs,
  [west, south, east, north]: Bounds,
  side: number,
  x: number,
  y: number,
): SquareGrid {
  const [left, top] = [west - x, y - north].map((length) => Math.floor(length / side + overhang));
  const [right, bottom] = [east - x, y - south].map((length) => Math.ceil(length / side - overhang));
  const [rows, columns] = [Math.max(1, bottom - top), Math.max(1, right - left)];
  return { crs, west: x + left * side, north: y - top * side, side, rows, columns };
}

/**
 * The grid over a region, which is given in the map's system. Where that system keeps areas and shapes, the grid
 * starts from the map's corner, so that squares can hold whole pixels. Elsewhere it has a projection of its own.
 */
export async function layGrid(
  region: PolygonSet,
  map: { crs: Crs; transform: Affine },
  hectares: number,
  warn: Warn,
): Promise<SquareGrid> {
  const metres = Math.sqrt(hectares * squareMetresInHectare);
  const bounds = boundsOf(region.coordinates);
  const ground = await groundOf(map.crs);
  if (await keepsSquares(map.crs, ground, bounds))
    return gridOver(map.crs, bounds, metres / ground.metresPerUnit, map.transform[0], map.transform[3]);
  const crs = equalAreaAround(ground, bounds);
  const { coordinates } = await reprojectPolygons(region, map.crs, crs, metres / 100, warn);
  return gridOver(crs, boundsOf(coordinates), metres, 0, 0);
}

/**
 * A rectangle for each row, or each column. The two layers cross in the squares, with far fewer edges than those have.
 * The outermost reach beyond the grid, so that rounding leaves no land outside.
 */
export function stripsOf(grid: SquareGrid, of: "rows" | "columns"): PolygonSet {
  const line = (at: number, count: number): number => (at === 0 ? -0.5 : at === count ? at + 0.5 : at);
  const x = (column: number): number => grid.west + grid.side * line(column, grid.columns);
  const y = (row: number): number => grid.north - grid.side * line(row, grid.rows);
  const coordinates = new Float64Array(8 * grid[of]);
  for (let strip = 0; strip < grid[of]; strip++) {
    const [west, east] = (of === "rows" ? [0, grid.columns] : [strip, strip + 1]).map(x);
    const [north, south] = (of === "rows" ? [strip, strip + 1] : [0, grid.rows]).map(y);
    coordinates.set([west, south, east, south, east, north, west, north], 8 * strip);
  }
  return quadrilaterals(coordinates);
}

/** The centres of some squares, as longitude and latitude to about a centimetre. */
export async function centresOf(
  { crs, west, north, side }: SquareGrid,
  squares: readonly { row: number; column: number }[],
  warn: Warn,
): Promise<{ lons: Float64Array; lats: Float64Array }> {
  const { transformBetween } = await import("../crs/projection.ts");
  const move = transformBetween(crs, longitudeLatitude, warn);
  const lons = new Float64Array(squares.length);
  const lats = new Float64Array(squares.length);
  for (let i = 0; i < squares.length; i++) {
    const { x, y } = move(west + (squares[i].column + 0.5) * side, north - (squares[i].row + 0.5) * side);
    lons[i] = Math.round(x * 1e7) / 1e7 + 0;
    lats[i] = Math.round(y * 1e7) / 1e7 + 0;
  }
  return { lons, lats };
}
