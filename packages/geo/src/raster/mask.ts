/** The band that says which pixels have data, chosen in GDAL's order: a mask, then a nodata value, then an alpha band. */
import type { Warn } from "@areaframe/base";
import type { Metadata } from "./metadata.ts";
import { sidecarOf } from "./sidecars.ts";
import { bandOf, type TiffBand, wholeTag } from "./tiff-band.ts";
import { type Directory, readDirectories } from "./tiff-directory.ts";

/** The bits of NewSubfileType. */
const overviewBit = 1;
const maskBit = 4;

/** 0 for a full image. */
export function kindOf(directory: Directory): number {
  return directory.numbers("NewSubfileType")[0] & (overviewBit | maskBit);
}

/** The last band, counted from 0, if it is marked as transparency; or else −1. */
export function alphaBandOf(image: Directory, metadata: Metadata): number {
  const last = wholeTag(image, "SamplesPerPixel", 1) - 1;
  const stated = metadata("COLORINTERP", last);
  const isAlpha = stated
    ? /^alpha$/i.test(stated)
    : [1, 2].includes(image.numbers("ExtraSamples").at(-1) ?? 0);
  return isAlpha && last > 0 ? last : -1;
}

/** A mask inside the file, or a .msk file beside it. */
export function storedMask(directories: Directory[], index: number, most?: number): TiffBand | undefined {
  const file = sidecarOf(directories[0].source, [".msk"], "append");
  const mask =
    directories.find((directory) => kindOf(directory) === maskBit) ?? (file && readDirectories(file)[0]);
  return mask && bandOf(mask, wholeTag(mask, "SamplesPerPixel", 1) > index ? index : 0, most);
}

/**
 * The alpha band of a file that names no nodata value, if it serves as the mask. GDAL marks the last of any four
 * bands of bytes as alpha, so it may as well be the fourth year of a stack.
 */
export function alphaMask(
  image: Directory,
  alpha: number,
  { nodata, warn, maxUnpackedBytes }: { nodata?: readonly number[]; warn: Warn; maxUnpackedBytes?: number },
): TiffBand | undefined {
  if (alpha > 1 && nodata?.length) return undefined;
  const band = bandOf(image, alpha, maxUnpackedBytes);
  const marked = `Band ${alpha + 1} of ${image.source.name} is marked as transparency (alpha)`;
  if ((alpha !== 1 && alpha !== 3) || band.format !== 1 || band.bits > 16) {
    const message = `${marked}, but was not used as a mask, as GDAL does not use it. If some value means no data, give it with --nodata.`;
    if (!nodata?.length) warn("alpha-unused", message);
    return undefined;
  }
  const remedy =
    alpha === 3
      ? "If it holds data, such as a fourth year, give a nodata value instead, as in --nodata 255."
      : "If it holds data, unmark it: gdal_translate -colorinterp_2 undefined IN OUT.tif";
  warn("alpha-mask", `${marked}, so pixels where it is 0 count as nodata. ${remedy}`);
  return band;
}
