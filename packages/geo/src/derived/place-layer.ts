/** How a layer lies on the grid of the first. */

import type { Warn } from "@areaframe/base";
import { agreeOver } from "../crs/index.ts";
import { cornersOf, type Grid, gridSlack } from "../raster/grid.ts";
import type { RasterMap } from "../raster/index.ts";
import type { PlacedLayer } from "./derivation.ts";
import { type Locator, locatorOf } from "./locate.ts";

export interface Placing extends Pick<PlacedLayer, "shift" | "systems"> {
  /** How many of its pixels there are to one of the grid's. None if the two do not meet. */
  fineness?: number;
}

const probesAcross = 32;

function shiftOf(locate: Locator, { width, height }: Grid): PlacedLayer["shift"] {
  const [x, y] = locate(0, 0).map((value) => Math.round(value) + 0);
  const fits = [0, width].every((column) =>
    [0, height].every((row) => {
      const [ownColumn, ownRow] = locate(column, row);
      return Math.hypot(ownColumn - column - x, ownRow - row - y) <= gridSlack;
    }),
  );
  return fits ? [x, y] : undefined;
}

/** The pixels of `to` in one of `from`, at the middle one of some places that lie on both. */
function finenessOf(locate: Locator, from: Grid, to: Grid): number | undefined {
  const found: number[] = [];
  for (let probe = 0; probe < (probesAcross + 1) ** 2; probe++) {
    const column = 0.5 + ((probe % (probesAcross + 1)) * (from.width - 1)) / probesAcross;
    const row = 0.5 + (Math.floor(probe / (probesAcross + 1)) * (from.height - 1)) / probesAcross;
    const [x, y] = locate(column, row);
    if (!(x >= 0 && x < to.width && y >= 0 && y < to.height)) continue;
    const [[ax, ay], [bx, by]] = [locate(column + 0.5, row), locate(column, row + 0.5)];
    found.push(4 * Math.abs((ax - x) * (by - y) - (ay - y) * (bx - x)));
  }
  return found.sort((a, b) => a - b)[found.length >> 1];
}

export async function placeLayer(grid: RasterMap, layer: RasterMap, warn: Warn): Promise<Placing> {
  const isSame = await agreeOver(cornersOf(grid), grid.crs, layer.crs);
  const systems = isSame ? undefined : { from: grid.crs, to: layer.crs };
  const locate = await locatorOf(grid, { ...layer, systems }, warn);
  const shift = isSame ? shiftOf(locate, grid) : undefined;
  const fineness = finenessOf(locate, grid, layer);
  if (fineness !== undefined) return { shift, systems, fineness };
  // A small layer may lie between the places that were tried.
  const back = await locatorOf(layer, { ...grid, systems: systems && { from: layer.crs, to: grid.crs } });
  const coarseness = finenessOf(back, layer, grid);
  return { shift, systems, fineness: coarseness && 1 / coarseness };
}
