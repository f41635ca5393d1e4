/**
 * The image file directories of TIFF 6.0 (section 2) and BigTIFF. Every count and offset is checked against the
 * file's size before it is used, so that a damaged file cannot ask for more memory than it takes up.
 */
import type { Source } from "@areaframe/base";
import { damaged, notTiff, truncated } from "./faults.ts";

export const tags = {
  NewSubfileType: 254,
  ImageWidth: 256,
  ImageLength: 257,
  BitsPerSample: 258,
  Compression: 259,
  PhotometricInterpretation: 262,
  FillOrder: 266,
  StripOffsets: 273,
  SamplesPerPixel: 277,
  RowsPerStrip: 278,
  StripByteCounts: 279,
  PlanarConfiguration: 284,
  Predictor: 317,
  ColorMap: 320,
  TileWidth: 322,
  TileLength: 323,
  TileOffsets: 324,
  TileByteCounts: 325,
  ExtraSamples: 338,
  SampleFormat: 339,
  ModelPixelScale: 33550,
  ModelTiepoint: 33922,
  ModelTransformation: 34264,
  GeoKeyDirectory: 34735,
  GeoDoubleParams: 34736,
  GeoAsciiParams: 34737,
  GdalMetadata: 42112,
  GdalNodata: 42113,
  LercParameters: 50674,
} as const;
export type Tag = keyof typeof tags;

/** The tags of one image. Values are read when they are asked for. */
export interface Directory {
  source: Source;
  bigEndian: boolean;
  /** None if the tag is absent. */
  numbers(tag: Tag): Float64Array;
  text(tag: Tag, encoding?: string): string;
}

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;
const byte: Getter = (view, at) => view.getUint8(at);
const long: Getter = (view, at, little) => view.getUint32(at, little);
const long8: Getter = (view, at, little) => Number(view.getBigUint64(at, little));

/** The size and reader of each field type that our tags may have. */
const fieldTypes = new Map<number, [number, Getter]>([
  [1, [1, byte]],
  [2, [1, byte]],
  [3, [2, (view, at, little) => view.getUint16(at, little)]],
  [4, [4, long]],
  [8, [2, (view, at, little) => view.getInt16(at, little)]],
  [9, [4, (view, at, little) => view.getInt32(at, little)]],
  [11, [4, (view, at, little) => view.getFloat32(at, little)]],
  [12, [8, (view, at, little) => view.getFloat64(at, little)]],
  [16, [8, long8]],
  [17, [8, long8]],
]);

/** Overviews and masks come after the image; no file has more than a few dozen. */
const mostDirectories = 256;
const mostValues = 2 ** 26;

function viewOf(source: Source, offset: number, length: number): DataView {
  if (offset + length > source.size) throw truncated(source, offset + length);
  const bytes = source.read(offset, length);
  if (bytes.length < length) throw truncated(source, offset + length);
  return new DataView(bytes.buffer, bytes.byteOffset, length);
}

function readDirectory(source: Source, offset: number, little: boolean, isBig: boolean): [Directory, number] {
  const [wordBytes, word] = isBig ? [8, long8] : [4, long];
  const countView = viewOf(source, offset, isBig ? 8 : 2);
  const entryCount = isBig ? long8(countView, 0, little) : countView.getUint16(0, little);
  if (entryCount === 0 || entryCount > 4096) throw damaged(source.name, `a directory has ${entryCount} tags`);
  const entryBytes = 4 + 2 * wordBytes;
  const start = offset + countView.byteLength;
  const entries = viewOf(source, start, entryCount * entryBytes + wordBytes);
  const places = new Map<number, number>();
  for (let at = (entryCount - 1) * entryBytes; at >= 0; at -= entryBytes)
    places.set(entries.getUint16(at, little), at);

  const numbers = (tag: Tag): Float64Array => {
    const at = places.get(tags[tag]);
    if (at === undefined) return new Float64Array(0);
    const [size, get] = fieldTypes.get(entries.getUint16(at + 2, little)) ?? [];
    const count = word(entries, at + 4, little);
    if (!size || !get || count > mostValues) throw damaged(source.name, `its tag ${tag} cannot be read`);
    const field = at + 4 + wordBytes;
    const isInline = size * count <= wordBytes;
    const view = isInline ? entries : viewOf(source, word(entries, field, little), size * count);
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = get(view, (isInline ? field : 0) + i * size, little);
    return values;
  };
  const text = (tag: Tag, encoding = "latin1"): string =>
    new TextDecoder(encoding).decode(Uint8Array.from(numbers(tag)));
  return [{ source, bigEndian: !little, numbers, text }, word(entries, entryCount * entryBytes, little)];
}

/** The directories of a file, in order. There is at least one. */
export function readDirectories(source: Source, most = mostDirectories): Directory[] {
  const magic = source.size < 8 ? 0 : viewOf(source, 0, 4).getUint32(0);
  if (![0x49492a00, 0x49492b00, 0x4d4d002a, 0x4d4d002b].includes(magic)) throw notTiff(source);
  const little = magic >>> 24 === 0x49;
  const isBig = magic === 0x49492b00 || magic === 0x4d4d002b;
  let offset = isBig ? long8(viewOf(source, 8, 8), 0, little) : long(viewOf(source, 4, 4), 0, little);
  if (offset === 0) throw damaged(source.name, "it holds no image");
  const directories = new Map<number, Directory>();
  while (offset !== 0 && !directories.has(offset) && directories.size < most) {
    const [directory, next] = readDirectory(source, offset, little, isBig);
    directories.set(offset, directory);
    offset = next;
  }
  return [...directories.values()];
}
