/** The start of a little-endian tiled TIFF: its header, its one directory, and the values of its tags. */
import { type Tag, tags } from "./tiff-directory.ts";

type Values = Uint8Array | Uint16Array | Uint32Array | Float64Array | BigUint64Array;
export type Fields = Partial<Record<Tag, Values>>;

/** TIFF's field types ASCII, SHORT, LONG and DOUBLE, by the bytes in a value. */
const fieldTypes: Record<number, number> = { 1: 2, 2: 3, 4: 4, 8: 12 };
const long8 = 16;

export function asText(text: string): Uint8Array {
  return new TextEncoder().encode(`${text}\0`);
}

/** `starts` are where the tiles lie, counted from the end of the head. It is a BigTIFF if they need that. */
export function tiffHead(
  given: Fields,
  starts: ArrayLike<number>,
  sizes: Uint32Array,
  isBig = false,
): Uint8Array {
  const offsets = isBig ? new BigUint64Array(sizes.length) : new Uint32Array(sizes.length);
  const fields = (
    Object.entries({ ...given, TileOffsets: offsets, TileByteCounts: sizes }) as [Tag, Values][]
  ).sort(([a], [b]) => tags[a] - tags[b]);
  const [word, first, entry] = isBig ? [8, 24, 20] : [4, 10, 12];
  let end = first + entry * fields.length + word;
  const places = fields.map(([, { byteLength }], i) => {
    if (byteLength <= word) return first + entry * i + 4 + word;
    end += byteLength + (byteLength % 2);
    return end - byteLength - (byteLength % 2);
  });
  if (!isBig && sizes.some((size, i) => end + starts[i] + size >= 2 ** 32))
    return tiffHead(given, starts, sizes, true);
  for (let i = 0; i < sizes.length; i++) offsets[i] = isBig ? BigInt(end + starts[i]) : end + starts[i];

  const bytes = new Uint8Array(end);
  const view = new DataView(bytes.buffer);
  bytes.set(isBig ? [0x49, 0x49, 43, 0, 8, 0, 0, 0, 16] : [0x49, 0x49, 42, 0, 8]);
  view.setUint16(isBig ? 16 : 8, fields.length, true);
  for (const [i, [tag, values]] of fields.entries()) {
    const at = first + entry * i;
    view.setUint16(at, tags[tag], true);
    view.setUint16(
      at + 2,
      values instanceof BigUint64Array ? long8 : fieldTypes[values.BYTES_PER_ELEMENT],
      true,
    );
    view.setUint32(at + 4, values.length, true);
    if (values.byteLength > word) view.setUint32(at + 4 + word, places[i], true);
    bytes.set(new Uint8Array(values.buffer), places[i]);
  }
  return bytes;
}

/** The tags of one band of classes in deflated square tiles. `colorOf` gives red, green and blue from 0 to 255. */
export function classFields(
  { width, height, bits, tileSide }: Record<"width" | "height" | "bits" | "tileSide", number>,
  nodata?: number,
  colorOf?: (value: number) => readonly number[] | undefined,
): Fields {
  const shade = (_: unknown, i: number): number => (colorOf?.(i % 2 ** bits)?.[i >> bits] ?? 0) * 257;
  return {
    ImageWidth: Uint32Array.of(width),
    ImageLength: Uint32Array.of(height),
    BitsPerSample: Uint16Array.of(bits),
    Compression: Uint16Array.of(8),
    PhotometricInterpretation: Uint16Array.of(colorOf ? 3 : 1),
    SamplesPerPixel: Uint16Array.of(1),
    TileWidth: Uint16Array.of(tileSide),
    TileLength: Uint16Array.of(tileSide),
    ...(colorOf && { ColorMap: Uint16Array.from({ length: 3 * 2 ** bits }, shade) }),
    ...(nodata !== undefined && { GdalNodata: asText(String(nodata)) }),
  };
}
