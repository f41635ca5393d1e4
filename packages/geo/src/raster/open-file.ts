/** One GeoTIFF: how its pixels are stored, which have data, and where they lie. */
import { AreaframeError, countOf, quote, type Source, type Warn } from "@areaframe/base";
import type { Crs } from "../crs/index.ts";
import { damaged } from "./faults.ts";
import { crsOf, transformOf } from "./georeference.ts";
import { alphaBandOf, alphaMask, kindOf, storedMask } from "./mask.ts";
import { type Metadata, metadataOf, scalingOf } from "./metadata.ts";
import type { FilePixels, PlacedFile } from "./mosaic.ts";
import { givenNodata, taggedNodata } from "./nodata.ts";
import { type AuxiliaryData, auxiliaryDataOf } from "./sidecars.ts";
import { bandOf, wholeTag } from "./tiff-band.ts";
import { type Directory, readDirectories } from "./tiff-directory.ts";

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

/** The band to read, counted from 0. */
export function chooseBand(
  file: string,
  bands: number,
  alpha: number,
  { band, layer, warn }: RasterOptions,
): number {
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

export async function openPixels(
  source: Source,
  options: RasterOptions,
): Promise<FilePixels & { image: Directory; auxiliary: AuxiliaryData }> {
  const { warn, maxUnpackedBytes } = options;
  const directories = readDirectories(source);
  const [image = directories[0], another] = directories.filter((directory) => kindOf(directory) === 0);
  if (another) warn("several-images", `${source.name} holds several images, and the first was counted.`);
  const auxiliary = await auxiliaryDataOf(source, options.band ?? 1);
  const metadata = await metadataOf(image, auxiliary);
  const alpha = alphaBandOf(image, metadata);
  const index = chooseBand(source.name, wholeTag(image, "SamplesPerPixel", 1), alpha, options);
  const band = bandOf(image, index, maxUnpackedBytes);
  const written =
    auxiliary.nodata ?? (image.text("GdalNodata") || jointNodata(metadata, options, source.name));
  const tagged = taggedNodata(written, band, options.ignoresTag ? () => {} : warn);
  const mask =
    storedMask(directories, index, maxUnpackedBytes) ??
    (alpha > index && !tagged.length ? alphaMask(image, alpha, options) : undefined);
  if (mask && (mask.width !== band.width || mask.height !== band.height))
    throw damaged(mask.file.name, "the mask is not the size of the image");
  return {
    band,
    mask,
    nodata: [...(options.ignoresTag ? [] : tagged), ...givenNodata(options.nodata ?? [], band)],
    unwritten: tagged[0] ?? 0,
    ...scalingOf(metadata, index, source.name),
    image,
    auxiliary,
  };
}

export async function openFile(
  source: Source,
  options: RasterOptions,
  given: Crs | undefined,
): Promise<PlacedFile> {
  const { image, auxiliary, ...pixels } = await openPixels(source, options);
  const transform = transformOf(image, auxiliary, options.warn);
  return { ...pixels, transform, crs: given ?? (await crsOf(image, auxiliary, transform, options.warn)) };
}
