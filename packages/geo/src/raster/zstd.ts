import { Decompress } from "fzstd";

/**
 * The first frame of Zstandard data (RFC 8878, section 3.1.1), with its window cut down to `capacity`.
 * The decoder sets aside as much memory as the header asks for, so that is checked first.
 */
function boundedFrame(packed: Uint8Array, capacity: number): Uint8Array | undefined {
  const numberAt = (at: number, bytes: number): number =>
    packed.subarray(at, at + bytes).reduceRight((value, byte) => value * 256 + byte, 0);
  const flags = packed[4];
  if (numberAt(0, 4) !== 0xfd2fb528 || flags & 3) return undefined;
  const hasWindow = (flags & 32) === 0;
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : Number(!hasWindow);
  let end = (hasWindow ? 6 : 5) + sizeBytes;
  if (numberAt(end - sizeBytes, sizeBytes) > capacity) return undefined;
  for (let isLast = false; !isLast; ) {
    if (end + 3 > packed.length) return undefined;
    const header = numberAt(end, 3);
    isLast = (header & 1) === 1;
    end += 3 + ((header & 6) === 2 ? 1 : header >> 3);
  }
  const frame = new Uint8Array(packed.subarray(0, end + (flags & 4)));
  if (hasWindow) frame[5] = Math.min(frame[5], Math.max(0, Math.ceil(Math.log2(capacity)) - 10) << 3);
  return frame;
}

/** Unpacks a block of at most `capacity` bytes, or returns `undefined` if it is damaged. */
export function unpackZstd(packed: Uint8Array, capacity: number): Uint8Array | undefined {
  const frame = boundedFrame(packed, capacity);
  if (!frame) return undefined;
  const bytes = new Uint8Array(capacity);
  let size = 0;
  try {
    new Decompress((piece) => {
      bytes.set(piece, size);
      size += piece.length;
    }).push(frame, true);
  } catch {
    return undefined;
  }
  return bytes.subarray(0, size);
}
