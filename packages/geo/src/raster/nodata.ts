import { AreaframeError, quote, type Warn } from "@areaframe/base";
import type { TiffBand } from "./tiff-band.ts";

const largestFloat32 = 3.4028234663852886e38;

/** A value as the band would store it, if it can. */
function storedValue(value: number, { format, bits }: TiffBand): number | undefined {
  if (format === 3) {
    if (bits === 64) return value;
    // Programs write the largest Float32 with too few digits, such as -3.40282e+38.
    const isLargest = Math.abs(Math.abs(value) / largestFloat32 - 1) < 1e-5;
    return isLargest ? Math.sign(value) * largestFloat32 : Math.fround(value);
  }
  const lowest = format === 2 ? -(2 ** (bits - 1)) : 0;
  return Number.isInteger(value) && value >= lowest && value <= lowest + (2 ** bits - 1) ? value : undefined;
}

function typeOf({ format, bits }: TiffBand): string {
  return `${format === 2 ? "signed" : "unsigned"} ${bits}-bit whole numbers`;
}

/**
 * The stored value that a file's nodata tag marks. A tag that fits the band only with the other sign, such as
 * −128 on unsigned bytes, marks the same bits: programs disagree on whether bytes are signed.
 */
export function taggedNodata(written: string | undefined, band: TiffBand, warn: Warn): number | undefined {
  const text = written?.replaceAll("\0", "").trim();
  if (!text) return undefined;
  const value = /nan|ind/i.test(text)
    ? Number.NaN
    : Number(text.replace(",", ".").replace(/(1\.#)?inf.*/i, "Infinity"));
  const isReadable = !Number.isNaN(value) || /nan|ind/i.test(text);
  const stored = isReadable ? storedValue(value, band) : undefined;
  if (stored !== undefined) return stored;
  const other = storedValue(value, { ...band, format: band.format === 1 ? 2 : 1 });
  const sameBits = other === undefined ? undefined : other - Math.sign(other) * 2 ** band.bits;
  const outcome =
    sameBits === undefined
      ? "It marks no pixel. If some value means no data, give it with --nodata."
      : `Any pixels of ${sameBits}, which has the same bits, count as nodata.`;
  const reason = isReadable ? `which its ${typeOf(band)} cannot hold` : "which is not a number";
  warn(
    "nodata-out-of-range",
    `${band.file.name} gives the nodata value ${quote(text)}, ${reason}. ${outcome}`,
  );
  return sameBits;
}

/** The stored values that the user marks as no data. */
export function givenNodata(values: readonly number[], band: TiffBand): number[] {
  return values.map((value) => {
    const stored = storedValue(value, band);
    if (stored !== undefined) return stored;
    const message = `--nodata is ${value}, but ${band.file.name} holds ${typeOf(band)}, so no pixel can have that value. Give a value that the map uses.`;
    throw new AreaframeError("usage", message, {
      option: "nodata",
      file: band.file.name,
      value: String(value),
    });
  });
}
