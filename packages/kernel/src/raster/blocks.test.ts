import { constants, deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BlockKernel, RasterKernel } from "./index.ts";
import { encodeLzw } from "./testing/lzw.ts";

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

test("LZW is undone whether or not the writer clears a full table", () => {
  fc.assert(
    fc.property(data, fc.boolean(), (bytes, clears) =>
      same(blocks.unpack(encodeLzw(bytes, clears), "lzw", bytes.length), bytes),
    ),
    { ...settings, numRuns: settings.numRuns / 2 },
  );
});

test("PackBits undoes the example in TIFF 6.0", () => {
  const packed = Buffer.from("FEAA0280002AFDAA0380002A22F7AA", "hex");
  const unpacked = Buffer.from("AAAAAA80002AAAAAAAAA80002A22AAAAAAAAAAAAAAAAAAAA", "hex");
  expect(same(blocks.unpack(packed, "packbits", 24), unpacked)).toBe(true);
});

test("damaged blocks never trap, overrun, grow memory or pass deflate's checksum, and leave the kernel sound", () => {
  const bytes = textured(77, 6000);
  const sound = {
    deflate: deflateSync(bytes, { memLevel: 1 }),
    lzw: encodeLzw(bytes, true),
    packbits: textured(5, 400),
  };
  blocks.unpack(new Uint8Array(20_000), "lzw", 20_000);
  const { byteLength } = kernel.buffer;
  const changes = fc.array(fc.noBias(fc.tuple(fc.nat(), fc.nat(255))), { maxLength: 4 });
  const cut = fc.option(fc.noBias(fc.nat()), { freq: 2 });
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(sound)), changes, cut, (method, edits, length) => {
      const packed = Uint8Array.from(sound[method]);
      for (const [at, value] of edits) packed[at % packed.length] = value;
      const found = blocks.unpack(
        packed.subarray(0, length === null ? undefined : length % packed.length),
        method,
        bytes.length,
      );
      return !found || (method === "deflate" ? same(found, bytes) : found.length <= bytes.length);
    }),
    { ...settings, numRuns: 30 * settings.numRuns },
  );
  expect(kernel.buffer.byteLength).toBe(byteLength);
  for (const method of ["deflate", "lzw"])
    expect(same(blocks.unpack(sound[method], method, bytes.length), bytes)).toBe(true);
});

test("a stream that unpacks to more than its block is refused", () => {
  expect(blocks.unpack(deflateSync(new Uint8Array(1e6)), "deflate", 1000)).toBeUndefined();
});

test("asking for too much memory is an error for the user", () => {
  const fresh = new RasterKernel();
  expect(() => fresh.guarded(() => fresh.region()(2 ** 33))).toThrow("more memory than the limit");
});
