/** Which pixel of a layer lies at the centre of each pixel of another grid. */
import type { Warn } from "@areaframe/base";
import { boundsOf } from "../polygons/rings.ts";
import { cornersOf, type Grid, type Rectangle, toGrid, toWorld } from "../raster/grid.ts";
import type { PlacedLayer } from "./derivation.ts";

/** From a place on one grid to that on another, in fractions of pixels. NaN where it has none. */
export type Locator = (column: number, row: number) => [column: number, row: number];

export async function locatorOf(
  grid: Grid,
  layer: Grid & Pick<PlacedLayer, "systems">,
  warn: Warn = () => {},
): Promise<Locator> {
  const { systems, transform } = layer;
  if (!systems) return (column, row) => toGrid(transform, ...toWorld(grid.transform, column, row));
  const [{ transformBetween }, { withProjection }] = await Promise.all([
    import("../crs/projection.ts"),
    import("../crs/load-projection.ts"),
  ]);
  const [from, to] = await Promise.all([withProjection(systems.from), withProjection(systems.to)]);
  const move = transformBetween(from, to, warn, boundsOf(cornersOf(grid)));
  const [west] = boundsOf(cornersOf(layer));
  return (column, row) => {
    const { x, y } = move(...toWorld(grid.transform, column, row));
    // A map may run from 0° to 360°, or across the antimeridian.
    return toGrid(transform, to.geographic ? x - 360 * Math.floor((x - west) / 360) : x, y);
  };
}

/** For each pixel of a rectangle, row by row: the layer's column and row. The column is −1 off the layer. */
export interface Places {
  columns: Int32Array;
  rows: Int32Array;
}

/** A centre on a border goes to the later pixel, as in GDAL, whatever rounding did to it. */
const nudge = 1e-7;
const largestPatch = 64;
/** A patch is halved until interpolation strays by no more than this, in the layer's pixels. */
const tolerance = 2e-3;
const probes = [
  [0.5, 0.5],
  [0.5, 0],
  [0, 0.5],
  [0.5, 1],
  [1, 0.5],
];

/**
 * Places are interpolated between the corners of small patches. One that comes so near a border that the error of
 * that could matter is worked out exactly, so the answer is the exact one, however the map is cut up.
 */
export function findPlaces(locate: Locator, layer: Grid, whole: Rectangle, { columns, rows }: Places): void {
  const width = whole.right - whole.left;
  const put = (at: number, x: number, y: number): void => {
    columns[at] = x >= 0 && x < layer.width && y >= 0 && y < layer.height ? x : -1;
    rows[at] = y;
  };
  const placeAt = (column: number, row: number): number[] =>
    locate(column + 0.5, row + 0.5).map((value) => value + nudge);
  const putExact = (column: number, row: number): void => {
    const [x, y] = placeAt(column, row);
    put((row - whole.top) * width + column - whole.left, x, y);
  };

  const interpolate = (
    { left, top, right, bottom }: Rectangle,
    corners: number[][],
    margin: number,
  ): void => {
    const [[ax, ay], [bx, by], [cx, cy], [dx, dy]] = corners;
    for (let row = top; row < bottom; row++) {
      const down = (row - top) / (bottom - top);
      const [startX, startY] = [ax + (cx - ax) * down, ay + (cy - ay) * down];
      const stepX = (bx + (dx - bx) * down - startX) / (right - left);
      const stepY = (by + (dy - by) * down - startY) / (right - left);
      for (let i = 0, at = (row - whole.top) * width + left - whole.left; i < right - left; i++, at++) {
        const x = startX + stepX * i;
        const y = startY + stepY * i;
        const isClose =
          Math.abs(x - Math.floor(x + 0.5)) < margin || Math.abs(y - Math.floor(y + 0.5)) < margin;
        if (isClose) putExact(left + i, row);
        else put(at, x, y);
      }
    }
  };

  const fill = (patch: Rectangle): void => {
    const { left, top, right, bottom } = patch;
    const [across, down] = [right - left, bottom - top];
    if (across * down <= 16) {
      for (let row = top; row < bottom; row++)
        for (let column = left; column < right; column++) putExact(column, row);
      return;
    }
    if (Math.max(across, down) <= largestPatch) {
      const corners = [top, bottom].flatMap((row) => [left, right].map((column) => placeAt(column, row)));
      const errors = probes.flatMap(([u, v]) =>
        placeAt(left + u * across, top + v * down).map((exact, axis) => {
          const [a, b, c, d] = corners.map((corner) => corner[axis]);
          return Math.abs(exact - (1 - v) * (a + u * (b - a)) - v * (c + u * (d - c)));
        }),
      );
      const error = Math.max(...errors);
      if (error <= tolerance) {
        interpolate(patch, corners, 2 * error + nudge / 4);
        return;
      }
    }
    for (const half of halvesOf(patch, across > down)) fill(half);
  };
  fill(whole);
}

export function halvesOf(whole: Rectangle, isAcross: boolean): Rectangle[] {
  const [column, row] = [(whole.left + whole.right) >> 1, (whole.top + whole.bottom) >> 1];
  return isAcross
    ? [
        { ...whole, right: column },
        { ...whole, left: column },
      ]
    : [
        { ...whole, bottom: row },
        { ...whole, top: row },
      ];
}
