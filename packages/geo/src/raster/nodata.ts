import { AreaframeError, quote, type Warn } from "@areaframe/base";
import type { TiffBand } from "./tiff-band.ts";

const largestFloat32 = 3.4028234663852886e38;

/**
 * The floats that a value may stand for. Programs write the largest with too few digits, such as -3.40282e+38, and
 * then store either it or what they wrote. A band of Float64 may have been one of Float32.
 */
function storedFloats(value: number, bits: number): number[] {
  const size = Math.abs(value);
  const isNear = (largest: number): boolean =>
    Math.abs(Math.min(size, Number.MAX_VALUE) / largest - 1) < 1e-5;
  const sizes = [size];
  if (isNear(largestFloat32)) sizes.push(largestFloat32, 3.40282e38, 3.402823e38);
  if (isNear(Number.MAX_VALUE)) sizes.push(bits === 64 ? Number.MAX_VALUE : largestFloat32);
  const values = sizes.map((other) => (value < 0 ? -other : other));
  const narrowed = values.map(Math.fround);
  // Rounding a whole number could give another class.
  if (bits === 64) return [...new Set(Number.isSafeInteger(value) ? values : [...values, ...narrowed])];
  return [...new Set(narrowed)];
}

/** A value as the band would store it; none if it cannot. */
function storedValues(value: number, { format, bits }: TiffBand): number[] {
  if (format === 3) return storedFloats(value, bits);
  const lowest = format === 2 ? -(2 ** (bits - 1)) : 0;
  return Number.isInteger(value) && value >= lowest && value <= lowest + (2 ** bits - 1) ? [value] : [];
}

function typeOf({ format, bits }: TiffBand): string {
  return `${format === 2 ? "signed" : "unsigned"} ${bits}-bit whole numbers`;
}

/**
 * The stored values that a file's nodata tag marks. A tag that fits the band only with the other sign, such as
 * −128 on unsigned bytes, marks the same bits: programs disagree on whether bytes are signed.
 */
export function taggedNodata(written: string | undefined, band: TiffBand, warn: Warn): number[] {
  const text = written?.replaceAll("\0", "").trim();
  if (!text) return [];
  const value = /nan|ind/i.test(text)
    ? Number.NaN
    : Number(text.replace(",", ".").replace(/(1\.#)?inf.*/i, "Infinity"));
  const isReadable = !Number.isNaN(value) || /nan|ind/i.test(text);
  const stored = isReadable ? storedValues(value, band) : [];
  if (stored.length) return stored;
  const [other] = storedValues(value, { ...band, format: band.format === 1 ? 2 : 1 });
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
  return sameBits === undefined ? [] : [sameBits];
}

/** The stored values that the user marks as no data. */
export function givenNodata(values: readonly number[], band: TiffBand): number[] {
  return values.flatMap((value) => {
    const stored = storedValues(value, band);
    if (stored.length) return stored;
    const message = `--nodata is ${value}, but ${band.file.name} holds ${typeOf(band)}, so no pixel can have that value. Give a value that the map uses.`;
    throw new AreaframeError("usage", message, {
      option: "nodata",
      file: band.file.name,
      value: String(value),
    });
  });
}
