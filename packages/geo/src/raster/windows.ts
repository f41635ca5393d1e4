/** Cuts a map into bands of rows, and a band into windows, along the blocks of its files: each is decoded once. */
import { intersection, type Rectangle, roundUp } from "./grid.ts";
import type { Tile } from "./mosaic.ts";

/** A rectangle with the tiles that cover all of it; none if it is off the raster. */
export interface Window extends Rectangle {
  tiles: Tile[];
}

/** Blocks are grouped into windows of this side, or of this many pixels where they are wide strips. */
const leastSide = 256;
const stripWindowPixels = 2 ** 20;
const offRasterRows = 16_384;

function windowWidthOf({ band, mask }: Tile): number {
  const isAligned = !mask || mask.blockWidth === band.blockWidth;
  return isAligned ? Math.min(roundUp(leastSide, band.blockWidth), band.width) : band.width;
}

function bandHeightOf(tile: Tile): number {
  const blockHeight = Math.max(tile.band.blockHeight, tile.mask?.blockHeight ?? 1);
  return roundUp(Math.min(leastSide, stripWindowPixels / windowWidthOf(tile)), blockHeight);
}

/** The row at which the band that starts at `top` ends. No tile starts or ends within a band. */
export function bandEnd(tiles: Tile[], top: number): number {
  let limit = Infinity;
  let tallest: Tile | undefined;
  for (const tile of tiles) {
    if (tile.bottom <= top) continue;
    limit = Math.min(limit, tile.top > top ? tile.top : tile.bottom);
    if (tile.top <= top && (!tallest || bandHeightOf(tile) > bandHeightOf(tallest))) tallest = tile;
  }
  const end = tallest
    ? tallest.top + roundUp(top + 1 - tallest.top, bandHeightOf(tallest))
    : top + offRasterRows;
  return Math.min(limit, end);
}

/** The windows of a band, from left to right. The first and last are off the raster, and have no outer bound. */
export function windowsOf(tiles: Tile[], top: number, bottom: number): Window[] {
  const present = tiles.filter((tile) => tile.top <= top && tile.bottom > top);
  const sides = new Set([-Infinity, Infinity, ...present.flatMap(({ left, right }) => [left, right])]);
  const cuts = [...sides].sort((a, b) => a - b);
  const windows: Window[] = [];
  for (let i = 0; i + 1 < cuts.length; i++) {
    const end = cuts[i + 1];
    const covering = present.filter((tile) => tile.left <= cuts[i] && tile.right >= end);
    const [only, another] = covering;
    for (let left = cuts[i], right = end; left < end; left = right) {
      if (only && !another)
        right = Math.min(end, only.left + roundUp(left + 1 - only.left, windowWidthOf(only)));
      windows.push({ left, top, right, bottom, tiles: covering });
    }
  }
  return windows;
}

/** The files that are decoded for each pixel of a tile. */
export function depthOf({ band }: Tile): number {
  return band.stack?.layers.length || 1;
}

/** The most pixels that are decoded to read a rectangle within one band. */
export function pixelsToDecode(tiles: Tile[], rectangle: Rectangle): number {
  const met = tiles.filter((tile) => tile.top < rectangle.bottom && tile.bottom > rectangle.top);
  let pixels = 0;
  for (const tile of met) {
    const part = intersection(tile, rectangle);
    if (!part) continue;
    const mayOverlap = met.some((other) => other !== tile && intersection(other, tile));
    const extent = (from: number, to: number, step: number): number =>
      roundUp(to, step) - (from - (from % step));
    const { blockWidth, blockHeight, width } = tile.band;
    const columns = mayOverlap
      ? width
      : extent(part.left - tile.left, part.right - tile.left, windowWidthOf(tile));
    const rows = extent(part.top - tile.top, part.bottom - tile.top, blockHeight);
    pixels += roundUp(Math.min(columns, width), blockWidth) * rows * depthOf(tile);
  }
  return pixels;
}
