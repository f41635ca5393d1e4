import { tags } from "../tiff-directory.ts";

const geoKeys = (epsg) =>
  epsg === 4326
    ? [1, 1, 0, 2, 1024, 0, 1, 2, 2048, 0, 1, epsg]
    : [1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, epsg];

/**
 * A little-endian BigTIFF whose tags may be anything, for files that GDAL would not write. By default it is one
 * uncompressed strip on a grid of unit pixels in EPSG:5070, with x as the column and y as minus the row.
 * The pixels start at byte 16.
 */
export function tiff({ width, height, pixels, transform = [0, 1, 0, 0, 0, -1], epsg = 5070, ...given }) {
  const [a, b, c, d, e, f] = transform;
  const data = new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength);
  const type = pixels.constructor.name;
  const fields = Object.entries({
    ImageWidth: width,
    ImageLength: height,
    BitsPerSample: 8 * pixels.BYTES_PER_ELEMENT,
    SampleFormat: type.startsWith("Float") ? 3 : type.startsWith("Int") ? 2 : 1,
    StripOffsets: 16,
    StripByteCounts: data.length,
    ModelTransformation: [b, c, 0, a, e, f, 0, d, 0, 0, 0, 0, 0, 0, 0, 1],
    GeoKeyDirectory: epsg ? geoKeys(epsg) : undefined,
    ...given,
  }).filter(([, value]) => value !== undefined);
  const directory = 16 + data.length;
  const head = Buffer.alloc(16 + 20 * fields.length);
  head.writeUInt32LE(fields.length);
  const values = [];
  let end = directory + head.length;
  fields.forEach(([tag, value], i) => {
    const isText = typeof value === "string";
    const isDouble = tag.startsWith("Model");
    const numbers = isDouble
      ? Float64Array.from(value)
      : isText || BigUint64Array.from([value].flat(), BigInt);
    const bytes = isText ? Buffer.from(`${value}\0`) : Buffer.from(numbers.buffer);
    const at = 8 + 20 * i;
    head.writeUInt16LE(tags[tag], at);
    head.writeUInt16LE(isText ? 2 : isDouble ? 12 : 16, at + 2);
    head.writeUInt32LE(isText ? bytes.length : bytes.length / 8, at + 4);
    if (bytes.length <= 8) bytes.copy(head, at + 12);
    else {
      head.writeUInt32LE(end, at + 12);
      values.push(bytes);
      end += bytes.length;
    }
  });
  const header = Buffer.from([0x49, 0x49, 43, 0, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
  header.writeUInt32LE(directory, 8);
  return new Uint8Array(Buffer.concat([header, data, head, ...values]));
}
