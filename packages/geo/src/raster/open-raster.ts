import { AreaframeError, countOf, quote, type Source, type Warn } from "@areaframe/base";
import { type Crs, parseCrs } from "../crs/index.ts";
import { damaged } from "./faults.ts";
import { crsOf, transformOf } from "./georeference.ts";
import type { Grid } from "./grid.ts";
import { alphaBandOf, alphaMask, kindOf, storedMask } from "./mask.ts";
import { type Metadata, metadataOf, scalingOf } from "./metadata.ts";
import { joinTiles, type PlacedFile, type Tile } from "./mosaic.ts";
import { givenNodata, taggedNodata } from "./nodata.ts";
import { auxiliaryDataOf, isSidecar } from "./sidecars.ts";
import { bandOf, wholeTag } from "./tiff-band.ts";
import { type Directory, readDirectories } from "./tiff-directory.ts";

/** One band of one or more GeoTIFFs on a common grid. It is plain data, and no pixel has been read yet. */
export interface RasterMap extends Grid {
  /** What messages call it. */
  name: string;
  crs: Crs;
  /** Where tiles overlap, the first that has data for a pixel gives its class. */
  tiles: Tile[];
}

export interface RasterOptions {
  warn: Warn;
  /** From 1. */
  band?: number;
  /** The map's name, if it is a layer of an overlay, whose band is chosen in another way. */
  layer?: string;
  /** Values that mean no data, beside those that the files name. */
  nodata?: readonly number[];
  /** Whether the values that the files name as no data are classes like any other. */
  ignoresTag?: boolean;
  /** Overrides the files' own coordinate system. */
  crs?: string;
  /** The most that a block may unpack to. */
  maxUnpackedBytes?: number;
}

function chooseBand(image: Directory, alpha: number, { band, layer, warn }: RasterOptions): number {
  const file = image.source.name;
  const bands = wholeTag(image, "SamplesPerPixel", 1);
  if (band !== undefined && band > bands) {
    const message = `${layer ? `The layer ${quote(layer)} asks for band` : "--band is"} ${band}, but ${file} has ${countOf(bands, "band")}. Bands count from 1.`;
    throw new AreaframeError("usage", message, {
      option: layer ? "layers" : "band",
      file,
      value: String(band),
    });
  }
  if (band === undefined && bands > (alpha > 0 ? 2 : 1))
    warn(
      "several-bands",
      `${file} has ${bands} bands, and the first was counted. Choose one with ${layer ? "#, as in stack.tif#2" : "--band"}.`,
    );
  return (band ?? 1) - 1;
}

/** GDAL's NODATA_VALUES marks the pixels that have each band's value at once. With one band it is a nodata value. */
function jointNodata(metadata: Metadata, { warn }: RasterOptions, file: string): string | undefined {
  const values = metadata("NODATA_VALUES")?.trim();
  if (!values || !/\s/.test(values)) return values;
  const message = `${file} marks no data by the values ${quote(values)} in all its bands at once, which is not read. Give this band's value with --nodata.`;
  warn("nodata-unused", message);
  return undefined;
}

async function openFile(source: Source, options: RasterOptions, given: Crs | undefined): Promise<PlacedFile> {
  const { warn, maxUnpackedBytes } = options;
  const directories = readDirectories(source);
  const [image = directories[0], another] = directories.filter((directory) => kindOf(directory) === 0);
  if (another) warn("several-images", `${source.name} holds several images, and the first was counted.`);
  const auxiliary = await auxiliaryDataOf(source, options.band ?? 1);
  const metadata = await metadataOf(image, auxiliary);
  const alpha = alphaBandOf(image, metadata);
  const index = chooseBand(image, alpha, options);
  const band = bandOf(image, index, maxUnpackedBytes);
  const written =
    auxiliary.nodata ?? (image.text("GdalNodata") || jointNodata(metadata, options, source.name));
  const tagged = taggedNodata(written, band, options.ignoresTag ? () => {} : warn);
  const mask =
    storedMask(directories, index, maxUnpackedBytes) ??
    (alpha > index && !tagged.length ? alphaMask(image, alpha, options) : undefined);
  if (mask && (mask.width !== band.width || mask.height !== band.height))
    throw damaged(mask.file.name, "the mask is not the size of the image");
  const transform = transformOf(image, auxiliary, warn);
  return {
    band,
    mask,
    nodata: [...(options.ignoresTag ? [] : tagged), ...givenNodata(options.nodata ?? [], band)],
    unwritten: tagged[0] ?? 0,
    ...scalingOf(metadata, index, source.name),
    transform,
    crs: given ?? (await crsOf(image, auxiliary, transform, warn)),
  };
}

/** The rasters among these files. The rest are their sidecars. */
export function rastersAmong(sources: readonly Source[]): Source[] {
  const rasters = sources.filter((source) => !isSidecar(source));
  return rasters.length ? rasters : sources.slice(0, 1);
}

/** Reads the tags and sidecars of one or more GeoTIFFs, and joins them into one map. */
export async function openRaster(sources: readonly Source[], options: RasterOptions): Promise<RasterMap> {
  const crs = options.crs === undefined ? undefined : await parseCrs(options.crs, { option: "rasterCrs" });
  const files: PlacedFile[] = [];
  for (const source of rastersAmong(sources)) files.push(await openFile(source, options, crs));
  const { name } = files[0].band.file;
  return {
    name: files.length > 1 ? `${name} and ${countOf(files.length - 1, "more tile")}` : name,
    crs: files[0].crs,
    ...(await joinTiles(files, options.warn)),
  };
}
