import { checksumOf } from "./checksum";
import { forgetCodes, LARGEST_BLOCK, readLiterals } from "./literals";
import { decodeSequences, forgetSequences } from "./sequences";

const MAGIC: u32 = 0xfd2fb528;

/**
 * Unpacks the first frame of Zstandard data (RFC 8878) that use no dictionary. The output serves as the window.
 * Returns the bytes written, or −1 if the data are damaged or too long.
 */
export function decodeZstd(input: usize, size: usize, output: usize, capacity: usize): i32 {
  const inputEnd = input + size;
  const outputEnd = output + capacity;
  const flags = <u32>load<u8>(input, 4);
  if (load<u32>(input) != MAGIC || flags & 11) return -1;
  const hasWindow = (flags & 32) == 0;
  const sizeBytes: u32 = flags >> 6 ? 1 << (flags >> 6) : <u32>!hasWindow;
  input += hasWindow ? 6 : 5;
  const unused = <u64>(64 - 8 * sizeBytes);
  const statedSize = ((load<u64>(input) << unused) >> unused) + (sizeBytes == 2 ? 256 : 0);
  input += sizeBytes;
  forgetCodes();
  forgetSequences();
  let out = output;
  for (let isLast = false; !isLast; ) {
    const header = load<u32>(input) & 0xffffff;
    const kind = (header >> 1) & 3;
    const length = <usize>(header >> 3);
    const start = input + 3;
    isLast = (header & 1) == 1;
    input = start + (kind == 1 ? 1 : length);
    if (input > inputEnd || kind == 3 || length > LARGEST_BLOCK) return -1;
    if (kind == 2) {
      const sequences = readLiterals(start, input);
      out = sequences == 0 ? 0 : decodeSequences(sequences, input, output, out, outputEnd);
      if (out == 0) return -1;
      continue;
    }
    if (length > outputEnd - out) return -1;
    if (kind == 0) memory.copy(out, start, length);
    else memory.fill(out, load<u8>(start), length);
    out += length;
  }
  if (sizeBytes > 0 && statedSize != <u64>(out - output)) return -1;
  if (flags & 4 && (input + 4 > inputEnd || load<u32>(input) != checksumOf(output, out))) return -1;
  return <i32>(out - output);
}
