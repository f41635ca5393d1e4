import type { FlateStreamHandler } from "fflate";

type Unpacker = new (ondata: FlateStreamHandler) => { push(chunk: Uint8Array, final: boolean): void };

/** Deflate expands at most 1,032 times, so a piece unpacks to at most 17 MB before it is checked. */
const pieceSize = 2 ** 14;

/** Unpacks to exactly `size` bytes with fflate's Inflate or Gunzip, and stops as soon as the data give more. */
export function inflateExactly(Stream: Unpacker, packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let filled = 0;
  const stream = new Stream((chunk) => {
    bytes.set(chunk, filled);
    filled += chunk.length;
  });
  for (let at = 0; at < packed.length; at += pieceSize) {
    stream.push(packed.subarray(at, at + pieceSize), at + pieceSize >= packed.length);
  }
  if (filled !== size) throw new Error(`Expected ${size} unpacked bytes, found ${filled}`);
  return bytes;
}
