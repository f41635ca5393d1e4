import { AreaframeError, countOf, type InputFile, type SourceReference } from "@areaframe/base";
import type { BlockFormat, Compression, SampleFormat } from "@areaframe/kernel/raster";
import { convertRemedy, damaged, rasterFault, truncated } from "./faults.ts";
import type { Rectangle } from "./grid.ts";
import type { Directory, Tag } from "./tiff-directory.ts";

/** Where and how one band of a TIFF is stored. It is plain data, from which any thread can read the pixels. */
export interface TiffBand extends BlockFormat {
  file: SourceReference;
  width: number;
  height: number;
  /** A strip is a block as wide as the image. */
  blockWidth: number;
  blockHeight: number;
  compression: Compression;
  format: SampleFormat;
  /** This band's place among the samples of a pixel in a block. */
  sample: number;
  /** Of each block, row by row. A block of no bytes was never written. */
  offsets: Float64Array;
  sizes: Float64Array;
  /** Whether `compression` gives blobs of LERC, and not yet the samples. */
  isLerc?: boolean;
  /** For a band of a VRT, which has no blocks of its own: its files, the lowest first, and the value beneath them. */
  stack?: { ground: number; layers: Layer[] };
}

/** A file in a VRT, with the pixels of the VRT's band that it covers. */
export interface Layer extends Rectangle {
  /** A path, an address, a file that came with the VRT, or the name of one that did not. */
  file: string | InputFile | { lacking: string };
  bandNumber: number;
  /** The file's column and row at the band's first pixel. */
  shift: [column: number, row: number];
  /** The file's size, as the VRT states it. */
  size?: [width: number, height: number];
  /** The value through which lower layers show, as it is written. */
  nodata?: string;
  /** Whether the file's own mask or nodata says where it has pixels. */
  usesMask: boolean;
  /** Whether it hides all the layers below it. */
  isOpaque: boolean;
  /** For a mask: whether it only marks where the file has pixels, whatever their values. */
  paints: boolean;
  /** Once the file has been opened. */
  pixels?: LayerPixels;
}

export interface LayerPixels {
  band: TiffBand;
  mask?: TiffBand;
  /** The values at which it has no pixel. */
  clear: number[];
  unwritten: number;
}

const largestBlock = 512 * 2 ** 20;
export const longestSide = 2 ** 28;

const compressions = new Map<number, TiffBand["compression"]>([
  [1, "none"],
  [5, "lzw"],
  [8, "deflate"],
  [32946, "deflate"],
  [32773, "packbits"],
  [50000, "zstd"],
]);
const lerc = 34887;
/** What may pack a blob of LERC again, by the second of its parameters. */
const afterLerc: Compression[] = ["none", "deflate", "zstd"];
const otherCompressions = new Map([
  [2, "CCITT"],
  [3, "CCITT"],
  [4, "CCITT"],
  [6, "JPEG"],
  [7, "JPEG"],
  [34925, "LZMA"],
  [50001, "WebP"],
  [50002, "JPEG XL"],
]);

/** The first value of a tag that must be a positive whole number. */
export function wholeTag(directory: Directory, tag: Tag, fallback?: number): number {
  const value: number | undefined = directory.numbers(tag)[0] ?? fallback;
  if (Number.isInteger(value) && value > 0) return value;
  throw damaged(directory.source.name, `its ${tag} is ${value ?? "missing"}`);
}

function compressionOf(directory: Directory): TiffBand["compression"] {
  const code = wholeTag(directory, "Compression", 1);
  const compression =
    code === lerc ? afterLerc[directory.numbers("LercParameters")[1] ?? 0] : compressions.get(code);
  if (compression) return compression;
  const name = otherCompressions.get(code) ?? `method ${code}`;
  const remedy = name === "JPEG" ? "JPEG blurs class values: get a lossless copy of the map." : convertRemedy;
  throw rasterFault(directory.source.name, `is compressed with ${name}, which is not read. ${remedy}`);
}

function sampleTypeOf(
  directory: Directory,
): Pick<TiffBand, "bits" | "format" | "compression" | "predictor" | "isLerc"> {
  const unread = (what: string, remedy = convertRemedy): AreaframeError =>
    rasterFault(directory.source.name, `has ${what}, which are not read. ${remedy}`);
  const compression = compressionOf(directory);
  const bits = wholeTag(directory, "BitsPerSample", 1);
  const stated = wholeTag(directory, "SampleFormat", 1);
  const format = stated === 4 ? 1 : stated;
  const fits = format === 3 ? bits === 32 || bits === 64 : format < 3 && (bits <= 32 || bits === 64);
  if (!fits) {
    const kind = format === 3 ? "floating-point" : format > 3 ? "complex" : "whole";
    // Without NBITS, GDAL would store the copy in as few bits.
    const type = format === 3 ? "Float32 -co NBITS=32" : "Float64";
    throw unread(`${kind} samples of ${bits} bits`, convertRemedy.replace("-co", `-ot ${type} -co`));
  }
  if (directory.numbers("BitsPerSample").some((other) => other !== bits))
    throw unread("bands of mixed sizes");
  if (directory.numbers("FillOrder")[0] === 2) throw unread("bytes with their bits in reverse order");
  if (directory.numbers("PhotometricInterpretation")[0] === 6) throw unread("YCbCr colours");
  // Only the dictionary methods take a predictor: with the others the tag has no effect.
  const isLerc = directory.numbers("Compression")[0] === lerc;
  const isPredicted = !isLerc && compression !== "none" && compression !== "packbits";
  const predictor = isPredicted ? directory.numbers("Predictor")[0] || 1 : 1;
  const suits = predictor === 2 ? [8, 16, 32, 64].includes(bits) : predictor === 3 && format === 3;
  if (predictor !== 1 && !suits) throw unread(`${bits}-bit samples under predictor ${predictor}`);
  return { bits, format: format as SampleFormat, compression, predictor, ...(isLerc && { isLerc }) };
}

/** An uncompressed image in one strip, as strips of about a megabyte, so that it is read in pieces. */
function inSmallStrips(band: TiffBand): TiffBand {
  const { height, rowBytes, offsets, sizes } = band;
  if (band.compression !== "none" || band.isLerc || offsets.length > 1 || sizes[0] < height * rowBytes)
    return band;
  const blockHeight = Math.min(height, Math.ceil(2 ** 20 / rowBytes));
  const tops = Float64Array.from({ length: Math.ceil(height / blockHeight) }, (_, i) => i * blockHeight);
  return {
    ...band,
    blockHeight,
    offsets: tops.map((top) => offsets[0] + top * rowBytes),
    sizes: tops.map((top) => Math.min(blockHeight, height - top) * rowBytes),
  };
}

function checkLimits(band: TiffBand, mostBytes: number): void {
  const { width, height, blockWidth, blockHeight, rowBytes, file } = band;
  const place = { file: file.name };
  if (Math.max(width, height) > longestSide) {
    const message = `${file.name} is ${width} × ${height} pixels, and the limit is ${countOf(longestSide, "pixel")} a side. Cut it into tiles.`;
    throw new AreaframeError("limit", message, place);
  }
  // Samples of a few bits take a byte each once they are unpacked.
  const bytes = Math.max(rowBytes, blockWidth) * blockHeight;
  if (bytes <= mostBytes) return;
  const message = `${file.name} is stored in blocks of ${blockWidth} × ${blockHeight} pixels, which unpack to ${countOf(bytes, "byte")} each, and the limit is ${countOf(mostBytes, "byte")}. ${convertRemedy}`;
  throw new AreaframeError("limit", message, place);
}

/** Describes a band, counted from 0, and checks that the file holds all of it. */
export function bandOf(directory: Directory, index: number, mostBlockBytes = largestBlock): TiffBand {
  const { source, bigEndian } = directory;
  const width = wholeTag(directory, "ImageWidth");
  const height = wholeTag(directory, "ImageLength");
  const type = sampleTypeOf(directory);
  const isTiled = directory.numbers("TileWidth").length > 0;
  const blockWidth = isTiled ? wholeTag(directory, "TileWidth") : width;
  const blockHeight = isTiled
    ? wholeTag(directory, "TileLength")
    : Math.min(height, wholeTag(directory, "RowsPerStrip", height));
  const isPlanar = directory.numbers("PlanarConfiguration")[0] === 2;
  const samples = isPlanar ? 1 : wholeTag(directory, "SamplesPerPixel", 1);

  const count = Math.ceil(width / blockWidth) * Math.ceil(height / blockHeight);
  const first = isPlanar ? index * count : 0;
  const listed = (tile: Tag, strip: Tag): Float64Array => {
    const values = directory
      .numbers(directory.numbers(tile).length ? tile : strip)
      .slice(first, first + count);
    if (values.length === count && values.every((value) => Number.isInteger(value) && value >= 0))
      return values;
    throw damaged(source.name, `its ${isTiled ? tile : strip} does not list ${countOf(count, "block")}`);
  };
  const offsets = listed("TileOffsets", "StripOffsets");
  const sizes = listed("TileByteCounts", "StripByteCounts");
  const end = sizes.reduce((most, size, block) => Math.max(most, size && offsets[block] + size), 0);
  if (end > source.size) throw truncated(source, end);
  if (sizes.some((size, block) => size > 0 !== offsets[block] > 0))
    throw damaged(source.name, "a block has a size but no place, or a place but no size");

  const band = inSmallStrips({
    ...type,
    file: source.reference,
    width,
    height,
    blockWidth,
    blockHeight,
    isSigned: type.format === 2,
    samples,
    sample: isPlanar ? 0 : index,
    bigEndian,
    rowBytes: Math.ceil((blockWidth * samples * type.bits) / 8),
    offsets,
    sizes,
  });
  checkLimits(band, Math.min(mostBlockBytes, largestBlock));
  return band;
}

/** The bytes that a sample takes once unpacked. */
export function sampleBytes({ bits }: TiffBand): number {
  return bits <= 8 ? 1 : bits <= 16 ? 2 : bits <= 32 ? 4 : 8;
}
