import { AreaframeError, countOf, type Source, type Warn } from "@areaframe/base";
import { type Crs, parseCrs } from "../crs/index.ts";
import { damaged } from "./faults.ts";
import { crsOf, transformOf } from "./georeference.ts";
import type { Grid } from "./grid.ts";
import { joinTiles, type PlacedFile, type Tile } from "./mosaic.ts";
import { givenNodata, taggedNodata } from "./nodata.ts";
import { auxiliaryDataOf, isSidecar, sidecarOf } from "./sidecars.ts";
import { bandOf, type TiffBand, wholeTag } from "./tiff-band.ts";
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
  /** Values that mean no data, beside those that the files name. */
  nodata?: readonly number[];
  /** Overrides the files' own coordinate system. */
  crs?: string;
  /** The most that a block may unpack to. */
  maxUnpackedBytes?: number;
}

/** The bits of NewSubfileType. */
const overviewBit = 1;
const maskBit = 4;

function kindOf(directory: Directory): number {
  return directory.numbers("NewSubfileType")[0] & (overviewBit | maskBit);
}

/** The band that holds transparency, counted from 0, or −1. */
function alphaBandOf(image: Directory): number {
  const extras = image.numbers("ExtraSamples");
  const alpha = extras.findIndex((kind) => kind === 1 || kind === 2);
  return alpha < 0 ? -1 : wholeTag(image, "SamplesPerPixel", 1) - extras.length + alpha;
}

function chooseBand(image: Directory, { band, warn }: RasterOptions): number {
  const file = image.source.name;
  const bands = wholeTag(image, "SamplesPerPixel", 1);
  if (band !== undefined && band > bands) {
    const message = `--band is ${band}, but ${file} has ${countOf(bands, "band")}. Bands count from 1.`;
    throw new AreaframeError("usage", message, { option: "band", file, value: String(band) });
  }
  if (band === undefined && bands > (alphaBandOf(image) > 0 ? 2 : 1))
    warn("several-bands", `${file} has ${bands} bands, and the first was counted. Choose one with --band.`);
  return (band ?? 1) - 1;
}

/** A mask inside the file, a .msk file beside it, or an alpha band, in GDAL's order. */
function maskOf(
  directories: Directory[],
  image: Directory,
  index: number,
  most?: number,
): TiffBand | undefined {
  const file = sidecarOf(image.source, [".msk"], "append");
  const mask =
    directories.find((directory) => kindOf(directory) === maskBit) ?? (file && readDirectories(file)[0]);
  if (mask) return bandOf(mask, wholeTag(mask, "SamplesPerPixel", 1) > index ? index : 0, most);
  const alpha = alphaBandOf(image);
  return alpha > 0 && alpha !== index ? bandOf(image, alpha, most) : undefined;
}

async function openFile(source: Source, options: RasterOptions, given: Crs | undefined): Promise<PlacedFile> {
  const { warn, maxUnpackedBytes } = options;
  const directories = readDirectories(source);
  const [image = directories[0], another] = directories.filter((directory) => kindOf(directory) === 0);
  if (another) warn("several-images", `${source.name} holds several images, and the first was counted.`);
  const index = chooseBand(image, options);
  const band = bandOf(image, index, maxUnpackedBytes);
  const mask = maskOf(directories, image, index, maxUnpackedBytes);
  if (mask && (mask.width !== band.width || mask.height !== band.height))
    throw damaged(mask.file.name, "the mask is not the size of the image");
  const auxiliary = await auxiliaryDataOf(source, index + 1);
  const tagged = taggedNodata(auxiliary.nodata ?? image.text("GdalNodata"), band, warn);
  return {
    band,
    mask,
    nodata: [...(tagged === undefined ? [] : [tagged]), ...givenNodata(options.nodata ?? [], band)],
    unwritten: tagged ?? 0,
    transform: transformOf(image, auxiliary, warn),
    crs: given ?? (await crsOf(image, auxiliary)),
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
    ...joinTiles(files, options.warn),
  };
}
