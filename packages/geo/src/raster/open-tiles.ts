/** Opens the files of a VRT that are about to be read, and no others. */
import { type InputFile, memorySource, type Source, whenReady } from "@areaframe/base";
import Flatbush from "flatbush";
import { convertRemedy, rasterFault } from "./faults.ts";
import type { Tile } from "./mosaic.ts";
import { taggedNodata } from "./nodata.ts";
import { openPixels, type RasterOptions } from "./open-file.ts";
import { alignStack } from "./stack-cuts.ts";
import { bandOf, type Layer, type LayerPixels, sampleBytes, type TiffBand, wholeTag } from "./tiff-band.ts";
import { readDirectories } from "./tiff-directory.ts";

export interface TileOpening extends Pick<RasterOptions, "warn" | "maxUnpackedBytes"> {
  /** Opens paths or addresses, side by side. */
  open(paths: string[]): Promise<Source[]>;
  onProgress(done: number, total: number): void;
}

/** Enough to keep the requests' lanes full, and few enough that the files' first bytes take little memory. */
const filesAtOnce = 32;

function layersOf({ band, mask }: Tile): Layer[] {
  return [...(band.stack?.layers ?? []), ...(mask?.stack?.layers ?? [])];
}

/** The tiles of VRTs that some boxes meet. A box is four numbers: its left, top, right and bottom. */
function touchedBy(boxes: ArrayLike<number>, tiles: readonly Tile[]): Set<Tile> {
  const index = new Flatbush(tiles.length);
  for (const { left, top, right, bottom } of tiles) index.add(left, top, right, bottom);
  index.finish();
  const touched = new Set<number>();
  for (let at = 0; at < boxes.length; at += 4)
    for (const tile of index.search(
      boxes[at] + 0.5,
      boxes[at + 1] + 0.5,
      boxes[at + 2] - 0.5,
      boxes[at + 3] - 0.5,
    ))
      touched.add(tile);
  return new Set(tiles.filter(({ band }, tile) => band.stack && touched.has(tile)));
}

/** A VRT says all that matters of its files, so their sidecars are read only if it asks for their masks. */
async function readPixels(source: Source, layer: Layer, maxUnpackedBytes?: number): Promise<LayerPixels> {
  const warn = (): void => {};
  const [image] = readDirectories(source, layer.usesMask ? undefined : 1);
  if (layer.bandNumber > wholeTag(image, "SamplesPerPixel", 1))
    throw rasterFault(
      source.name,
      `has no band ${layer.bandNumber}, which its VRT asks for. Make the VRT again.`,
    );
  if (layer.usesMask) {
    const { band, mask, nodata, unwritten } = await openPixels(source, {
      warn,
      band: layer.bandNumber,
      maxUnpackedBytes,
    });
    return { band, mask, unwritten, clear: mask ? [] : nodata };
  }
  const band = bandOf(image, layer.bandNumber - 1, maxUnpackedBytes);
  const unwritten = taggedNodata(image.text("GdalNodata"), band, warn)[0] ?? 0;
  return { band, unwritten, clear: taggedNodata(layer.nodata, band, warn) };
}

/** Checks that a file is as its VRT says. */
function withPixels(stack: TiffBand, layer: Layer, pixels: LayerPixels): Layer {
  const { width, height, format, file } = pixels.band;
  const [x, y] = layer.shift;
  const [statedWidth, statedHeight] = layer.size ?? [width, height];
  const isCovered = x >= 0 && y >= 0 && x + stack.width <= width && y + stack.height <= height;
  if (statedWidth !== width || statedHeight !== height || !isCovered) {
    const problem = `is ${width} × ${height} pixels, which is not as ${stack.file.name} says. Make the VRT again with gdalbuildvrt.`;
    throw rasterFault(file.name, problem);
  }
  if (!layer.paints && (format !== stack.format || sampleBytes(pixels.band) !== sampleBytes(stack))) {
    const problem = `has another dataType than its tile ${file.name}, so it is no plain mosaic, and is not read. ${convertRemedy}`;
    throw rasterFault(stack.file.name, problem);
  }
  return { ...layer, pixels };
}

/** The tiles, with the files opened of those that the boxes meet. */
export async function openTiles(
  tiles: readonly Tile[],
  boxes: ArrayLike<number>,
  { open, onProgress, warn, maxUnpackedBytes }: TileOpening,
): Promise<Tile[]> {
  const wanted = touchedBy(boxes, tiles);
  const keyOf = ({ file, bandNumber, usesMask, nodata }: Layer): string =>
    JSON.stringify([
      typeof file === "string" || "lacking" in file ? file : file.name,
      bandNumber,
      usesMask,
      nodata,
    ]);
  const unopened = new Map<string, [Layer, string]>();
  for (const tile of wanted) {
    const { band, mask, nodata } = tile;
    const layers = layersOf(tile);
    for (const layer of layers) if (!layer.pixels) unopened.set(keyOf(layer), [layer, band.file.name]);
    const { ground = 0 } = band.stack ?? {};
    if (layers.length > 0 || mask || nodata.includes(ground) || Number.isNaN(ground)) continue;
    const message = `${band.file.name} has gaps between its tiles, in or near the ground that was read, and does not mark them as no data. They were taken as the value ${ground}, as GDAL takes them. If that is no class, add --nodata ${ground}.`;
    warn("fill-value", message);
  }
  const sourceOf = ({ file }: Layer, vrt: string, named: Source[]): Source => {
    if (typeof file === "string") return named.shift() as Source;
    if ("bytes" in file) return memorySource(file satisfies InputFile);
    throw rasterFault(
      vrt,
      `needs its tile ${file.lacking}, which is not among the files given. Give it too.`,
    );
  };
  const opened = new Map<string, LayerPixels>();
  const queue = [...unopened];
  for (let at = 0; at < queue.length; at += filesAtOnce) {
    const some = queue.slice(at, at + filesAtOnce);
    const named = await open(some.flatMap(([, [{ file }]]) => (typeof file === "string" ? file : [])));
    const openings = some.map(async ([key, [layer, vrt]]) => {
      const source = sourceOf(layer, vrt, named);
      opened.set(key, await whenReady(() => readPixels(source, layer, maxUnpackedBytes)));
    });
    await Promise.all(openings);
    onProgress(opened.size, queue.length);
  }
  const filled = (band: TiffBand): TiffBand => {
    const { ground = 0, layers = [] } = band.stack ?? {};
    const fill = (layer: Layer): Layer =>
      withPixels(band, layer, layer.pixels ?? (opened.get(keyOf(layer)) as LayerPixels));
    return { ...band, stack: { ground, layers: layers.map(fill) } };
  };
  return tiles.flatMap((tile) =>
    wanted.has(tile)
      ? alignStack({ ...tile, band: filled(tile.band), mask: tile.mask && filled(tile.mask) })
      : tile,
  );
}
