import { zlibSync } from "fflate";
import { classFields, tiffHead } from "./tiff-head.ts";
import { codeFields, gridFields } from "./write-place.ts";

/** A north-up map of classes in a projected system. */
export interface ByteRaster {
  width: number;
  height: number;
  /** Row by row from the north-west corner. */
  pixels: Uint8Array;
  /** The corner's coordinates, and the side of a pixel, in the system's units. */
  west: number;
  north: number;
  pixelSize: number;
  epsg: number;
  nodata?: number;
  /** The red, green and blue of each class, from 0 to 255, for GIS programs to draw it with. */
  colors?: ReadonlyMap<number, readonly [number, number, number]>;
}

const tileSide = 256;

function packTiles({ width, height, pixels }: ByteRaster): Uint8Array[] {
  const tiles: Uint8Array[] = [];
  for (let top = 0; top < height; top += tileSide) {
    for (let left = 0; left < width; left += tileSide) {
      const tile = new Uint8Array(tileSide ** 2);
      for (let row = top; row < Math.min(top + tileSide, height); row++) {
        const line = pixels.subarray(row * width + left, row * width + Math.min(left + tileSide, width));
        tile.set(line, (row - top) * tileSide);
      }
      tiles.push(zlibSync(tile, { level: 1 }));
    }
  }
  return tiles;
}

/** Writes a little-endian GeoTIFF in deflated tiles. */
export function writeGeoTiff(raster: ByteRaster): Uint8Array {
  const { west, north, pixelSize, epsg, nodata, colors } = raster;
  const fields = {
    ...classFields({ ...raster, bits: 8, tileSide }, nodata, colors?.get.bind(colors)),
    ...gridFields([west, pixelSize, 0, north, 0, -pixelSize]),
    ...codeFields(epsg),
  };
  const tiles = packTiles(raster);
  const starts = [0];
  for (const { length } of tiles) starts.push(starts[starts.length - 1] + length + (length % 2));
  const head = tiffHead(
    fields,
    starts,
    Uint32Array.from(tiles, ({ length }) => length),
  );
  const bytes = new Uint8Array(head.length + starts[tiles.length]);
  bytes.set(head);
  for (const [i, tile] of tiles.entries()) bytes.set(tile, head.length + starts[i]);
  return bytes;
}
