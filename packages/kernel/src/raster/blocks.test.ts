import { constants, deflateSync } from "node:zlib";
import { compress, init } from "@bokuweb/zstd-wasm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BlockKernel, RasterKernel } from "./index.ts";
import { encodeLzw } from "./testing/lzw.ts";

await init();
const kernel = new RasterKernel();
const blocks = new BlockKernel(kernel);
const settings = { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 200) };

/** Bytes with runs, repeats at every distance and a skewed alphabet, which gives long Huffman codes. */
function textured(seed, length) {
  let state = seed;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const bytes = new Uint8Array(length);
  const noise = random();
  for (let at = 0; at < length; ) {
    const distance = Math.ceil(2 ** (15 * random() ** 2) - 0.999);
    if (random() < noise || distance > at) bytes[at++] = 255 - Math.log(random()) * 40 * noise;
    else
      for (const end = Math.min(length, at + 400 * random() ** 4); at < end; at++)
        bytes[at] = bytes[at - distance];
  }
  return bytes;
}

const data = fc
  .tuple(fc.noBias(fc.integer({ min: 1, max: 2 ** 30 })), fc.constantFrom(1, 2, 17, 300, 5000, 70_000))
  .map(([seed, length]) => textured(seed, length));
const same = (found, bytes) => found !== undefined && Buffer.compare(found, bytes) === 0;

test("inflate undoes zlib at every level and strategy", () => {
  const strategies = fc.constantFrom(
    constants.Z_DEFAULT_STRATEGY,
    constants.Z_FIXED,
    constants.Z_RLE,
    constants.Z_HUFFMAN_ONLY,
  );
  fc.assert(
    fc.property(
      data,
      fc.integer({ min: 0, max: 9 }),
      strategies,
      fc.constantFrom(1, 9),
      (bytes, level, strategy, memLevel) =>
        same(
          blocks.unpack(deflateSync(bytes, { level, strategy, memLevel }), "deflate", bytes.length),
          bytes,
        ),
    ),
    settings,
  );
});

test("the checksum holds for the largest bytes", () => {
  const bytes = new Uint8Array(100_003).fill(255);
  expect(same(blocks.unpack(deflateSync(bytes), "deflate", bytes.length), bytes)).toBe(true);
});

test("LZW of either form is undone, whether or not the writer clears a full table", () => {
  fc.assert(
    fc.property(data, fc.boolean(), fc.boolean(), (bytes, clears, isOld) =>
      same(blocks.unpack(encodeLzw(bytes, clears, isOld), "lzw", bytes.length), bytes),
    ),
    { ...settings, numRuns: settings.numRuns / 2 },
  );
});

test("old-style LZW that GDAL reads as 100 ones is read so", () => {
  const packed = Buffer.from("0003081c48b0a0c18308132a5cc8b061c280", "hex");
  expect(same(blocks.unpack(packed, "lzw", 100), new Uint8Array(100).fill(1))).toBe(true);
});

test("Zstandard undoes libzstd at every level, over several blocks and small alphabets", () => {
  const long = fc.noBias(fc.integer({ min: 1, max: 2 ** 30 })).map((seed) => textured(seed, 300_000));
  const source = fc.oneof({ arbitrary: data, weight: 9 }, { arbitrary: long, weight: 1 });
  fc.assert(
    fc.property(
      source,
      fc.constantFrom(255, 15, 3, 0),
      fc.constantFrom(-5, 1, 3, 9, 13, 19),
      (drawn, mask, level) => {
        const bytes = drawn.map((byte) => byte & mask);
        return same(blocks.unpack(compress(bytes, level), "zstd", bytes.length), bytes);
      },
    ),
    settings,
  );
});

// Written by `zstd --check` 1.5.4.
test.each([
  [5, "28b52ffd045829000000010402024952cffd"],
  [47, "28b52ffd04586d000038000104020204010100551623a466f799"],
  [100, "28b52ffd045875000038000104020204010100aaa918014f2d5767"],
])("the checksum of a Zstandard frame of %i bytes is tested", (length, hex) => {
  const packed = Buffer.from(hex, "hex");
  const bytes = Uint8Array.from({ length }, (_, i) => (i * i) % 7);
  expect(same(blocks.unpack(packed, "zstd", length), bytes)).toBe(true);
  packed[11] ^= 1;
  expect(blocks.unpack(packed, "zstd", length)).toBeUndefined();
});

test("PackBits undoes the example in TIFF 6.0", () => {
  const packed = Buffer.from("FEAA0280002AFDAA0380002A22F7AA", "hex");
  const unpacked = Buffer.from("AAAAAA80002AAAAAAAAA80002A22AAAAAAAAAAAAAAAAAAAA", "hex");
  expect(same(blocks.unpack(packed, "packbits", 24), unpacked)).toBe(true);
});

test("both predictors are undone, for samples of any size and rows of any length", () => {
  const formats = fc.constantFrom([2, 1], [2, 2], [2, 4], [2, 8], [3, 4], [3, 8]);
  fc.assert(
    fc.property(
      formats,
      fc.integer({ min: 1, max: 70 }),
      fc.constantFrom(1, 3),
      ([predictor, size], width, samples) => {
        const count = width * samples;
        const rows = [1, 2].map((seed) => textured(seed * width, count * size));
        const Unit = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array }[
          predictor === 2 ? size : 1
        ];
        const stored = rows.map((row) => {
          const planes = row.map((_, at) => row[(at % count) * size + size - 1 - Math.floor(at / count)]);
          const units = new Unit((predictor === 2 ? row : planes).buffer);
          return new Uint8Array(
            units.map((unit, i) => (i < samples ? unit : unit - units[i - samples])).buffer,
          );
        });
        const { byteOffset, length } = blocks.unpack(Buffer.concat(stored), "none", 2 * count * size);
        blocks.restore({ bits: 8 * size, samples, predictor, bigEndian: false, rowBytes: count * size }, 2);
        return same(new Uint8Array(kernel.buffer, byteOffset, length), Buffer.concat(rows));
      },
    ),
    settings,
  );
});

test("damaged blocks never trap, overrun, grow memory or pass deflate's checksum, and leave the kernel sound", () => {
  const bytes = textured(77, 6000);
  const sound = [
    ["deflate", deflateSync(bytes, { memLevel: 1 })],
    ["lzw", encodeLzw(bytes, true)],
    ["lzw", encodeLzw(bytes, true, true)],
    ["zstd", compress(bytes, 19)],
    ["packbits", textured(5, 400)],
    // In short frames, damage falls mostly on the headers and tables.
    ["zstd", compress(bytes.subarray(0, 300), 1)],
    [
      "zstd",
      compress(
        bytes.subarray(0, 900).map((byte) => byte & 7),
        19,
      ),
    ],
  ];
  blocks.unpack(sound[3][1], "zstd", bytes.length);
  blocks.unpack(new Uint8Array(20_000), "lzw", 20_000);
  const { byteLength } = kernel.buffer;
  const changes = fc.array(fc.noBias(fc.tuple(fc.nat(), fc.nat(255))), { maxLength: 4 });
  const cut = fc.option(fc.noBias(fc.nat()), { freq: 2 });
  fc.assert(
    fc.property(fc.constantFrom(...sound), changes, cut, ([method, whole], edits, length) => {
      const packed = Uint8Array.from(whole);
      for (const [at, value] of edits) packed[at % packed.length] = value;
      const found = blocks.unpack(
        packed.subarray(0, length === null ? undefined : length % packed.length),
        method,
        bytes.length,
      );
      return !found || (method === "deflate" ? same(found, bytes) : found.length <= bytes.length);
    }),
    { ...settings, numRuns: 70 * settings.numRuns },
  );
  expect(kernel.buffer.byteLength).toBe(byteLength);
  for (const [method, packed] of sound.slice(0, 4))
    expect(same(blocks.unpack(packed, method, bytes.length), bytes)).toBe(true);
});

test("a stream that unpacks to more than its block is refused", () => {
  expect(blocks.unpack(deflateSync(new Uint8Array(1e6)), "deflate", 1000)).toBeUndefined();
  expect(blocks.unpack(compress(new Uint8Array(1e6), 3), "zstd", 1000)).toBeUndefined();
});

test("asking for too much memory is an error for the user", () => {
  const fresh = new RasterKernel();
  expect(() => fresh.guarded(() => fresh.region()(2 ** 33))).toThrow("more memory than the limit");
});
