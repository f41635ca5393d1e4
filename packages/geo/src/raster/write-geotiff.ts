import { zlibSync } from "fflate";
import { type Tag, tags } from "./tiff-directory.ts";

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

type Values = Uint8Array | Uint16Array | Uint32Array | Float64Array;

const tileSide = 256;
/** TIFF's field types ASCII, SHORT, LONG and DOUBLE, by the bytes in a value. */
const fieldTypes: Record<number, number> = { 1: 2, 2: 3, 4: 4, 8: 12 };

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

function fieldsOf(raster: ByteRaster, offsets: Uint32Array, sizes: Uint32Array): [Tag, Values][] {
  const { west, north, pixelSize, epsg, nodata, colors } = raster;
  const fields: Partial<Record<Tag, Values>> = {
    ImageWidth: Uint32Array.of(raster.width),
    ImageLength: Uint32Array.of(raster.height),
    BitsPerSample: Uint16Array.of(8),
    Compression: Uint16Array.of(8),
    PhotometricInterpretation: Uint16Array.of(colors ? 3 : 1),
    SamplesPerPixel: Uint16Array.of(1),
    TileWidth: Uint16Array.of(tileSide),
    TileLength: Uint16Array.of(tileSide),
    TileOffsets: offsets,
    TileByteCounts: sizes,
    ModelPixelScale: Float64Array.of(pixelSize, pixelSize, 0),
    ModelTiepoint: Float64Array.of(0, 0, 0, west, north, 0),
    // Three keys: the model is projected, a pixel is an area, and the system has this code.
    GeoKeyDirectory: Uint16Array.of(1, 1, 0, 3, 1024, 0, 1, 1, 1025, 0, 1, 1, 3072, 0, 1, epsg),
  };
  if (colors)
    fields.ColorMap = Uint16Array.from({ length: 768 }, (_, i) => (colors.get(i % 256)?.[i >> 8] ?? 0) * 257);
  if (nodata !== undefined) fields.GdalNodata = new TextEncoder().encode(`${nodata}\0`);
  return (Object.entries(fields) as [Tag, Values][]).sort(([a], [b]) => tags[a] - tags[b]);
}

/** Writes a little-endian GeoTIFF in deflated tiles. */
export function writeGeoTiff(raster: ByteRaster): Uint8Array {
  const tiles = packTiles(raster);
  const sizes = Uint32Array.from(tiles, (tile) => tile.length);
  const offsets = new Uint32Array(tiles.length);
  const fields = fieldsOf(raster, offsets, sizes);
  let end = 10 + 12 * fields.length + 4;
  const place = (size: number): number => {
    const offset = end;
    end += size + (size % 2);
    return offset;
  };
  const places = fields.map(([, { byteLength }], i) => (byteLength > 4 ? place(byteLength) : 18 + 12 * i));
  offsets.set(sizes.map(place));

  const bytes = new Uint8Array(end);
  const view = new DataView(bytes.buffer);
  bytes.set([0x49, 0x49, 42, 0, 8, 0, 0, 0, fields.length, 0]);
  for (const [i, [tag, values]] of fields.entries()) {
    view.setUint16(10 + 12 * i, tags[tag], true);
    view.setUint16(12 + 12 * i, fieldTypes[values.BYTES_PER_ELEMENT], true);
    view.setUint32(14 + 12 * i, values.length, true);
    if (values.byteLength > 4) view.setUint32(18 + 12 * i, places[i], true);
    bytes.set(new Uint8Array(values.buffer), places[i]);
  }
  for (const [i, tile] of tiles.entries()) bytes.set(tile, offsets[i]);
  return bytes;
}
