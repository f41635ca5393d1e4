import { AreaframeError, countOf, type Warn } from "@areaframe/base";
import { agreeOver, type Crs } from "../crs/index.ts";
import { rasterFault } from "./faults.ts";
import {
  type Affine,
  cornersOf,
  type Grid,
  gridSlack,
  intersection,
  type Rectangle,
  toGrid,
  toWorld,
} from "./grid.ts";
import type { Scaling } from "./metadata.ts";
import { longestSide, type TiffBand } from "./tiff-band.ts";

export interface FilePixels extends Scaling {
  band: TiffBand;
  /** Pixels at which this is 0 have no data. */
  mask?: TiffBand;
  /** The values that mean no data, beside NaN. */
  nodata: number[];
  /** The value of the pixels in blocks that were never written. */
  unwritten: number;
}

export interface PlacedFile extends FilePixels {
  transform: Affine;
  crs: Crs;
}

/** A file, with the pixels of the whole map that it covers. */
export interface Tile extends FilePixels, Rectangle {}

const mostTiles = 10_000;

/** The file as a tile on the grid of the first. */
async function placeOn(first: PlacedFile, { transform, crs, ...pixels }: PlacedFile): Promise<Tile> {
  const { width, height, file } = pixels.band;
  const misfit = (difference: string): AreaframeError =>
    rasterFault(
      file.name,
      `cannot join ${first.band.file.name} as one map: ${difference}. Warp them to one grid with gdalwarp -r near, or count each by itself.`,
    );
  const corners = cornersOf({ width, height, transform });
  if (!(await agreeOver(corners, crs, first.crs)))
    throw misfit(`it is in ${crs.name}, not ${first.crs.name}`);
  const [left, top] = toGrid(first.transform, transform[0], transform[3]).map(
    (value) => Math.round(value) + 0,
  );
  for (let corner = 0; corner < 4; corner++) {
    const [column, row] = toGrid(first.transform, corners[2 * corner], corners[2 * corner + 1]);
    const stray = Math.hypot(column - left - (corner % 2) * width, row - top - (corner >> 1) * height);
    if (stray <= gridSlack) continue;
    throw misfit(
      corner
        ? "its pixels differ in size or direction"
        : `it lies ${stray.toFixed(2)} of a pixel off the grid`,
    );
  }
  return { ...pixels, left, top, right: left + width, bottom: top + height };
}

function warnOfOverlap(tiles: Tile[], warn: Warn): void {
  const byTop = tiles.toSorted((a, b) => a.top - b.top);
  for (const [index, tile] of byTop.entries()) {
    for (let later = index + 1; later < byTop.length && byTop[later].top < tile.bottom; later++) {
      if (!intersection(tile, byTop[later])) continue;
      const message = `Some tiles overlap, such as ${tile.band.file.name} and ${byTop[later].band.file.name}. Each pixel was counted once, from the first file given that has data there.`;
      warn("tiles-overlap", message);
      return;
    }
  }
}

/** The smallest grid that holds all the files. They must share a coordinate system, and their pixels line up. */
export async function joinTiles(files: PlacedFile[], warn: Warn): Promise<Grid & { tiles: Tile[] }> {
  if (files.length > mostTiles) {
    const message = `The map has ${countOf(files.length, "tile")}, and the limit is ${countOf(mostTiles, "tile")}. Merge some with gdal_merge.py.`;
    throw new AreaframeError("limit", message, { option: "raster" });
  }
  const placed = await Promise.all(files.map((file) => placeOn(files[0], file)));
  const left = placed.reduce((least, tile) => Math.min(least, tile.left), 0);
  const top = placed.reduce((least, tile) => Math.min(least, tile.top), 0);
  const tiles = placed.map((tile) => ({
    ...tile,
    left: tile.left - left,
    top: tile.top - top,
    right: tile.right - left,
    bottom: tile.bottom - top,
  }));
  const width = tiles.reduce((most, tile) => Math.max(most, tile.right), 0);
  const height = tiles.reduce((most, tile) => Math.max(most, tile.bottom), 0);
  if (Math.max(width, height) > longestSide) {
    const message = `The tiles span ${width} × ${height} pixels, and the limit is ${countOf(longestSide, "pixel")} a side. Count distant tiles by themselves.`;
    throw new AreaframeError("limit", message, { option: "raster" });
  }
  warnOfOverlap(tiles, warn);
  const [, b, c, , e, f] = files[0].transform;
  const [x, y] = toWorld(files[0].transform, left, top);
  return { width, height, transform: [x, b, c, y, e, f], tiles };
}
