const CLEAR: u32 = 256;
const END: u32 = 257;
const FIRST_FREE: u32 = 258;
const CODES: u32 = 4096;

/** For each code, the address and length of its string: a place in the output, or in `singles`. */
const table = memory.data((4096 + 1) * 8, 16);
const singles = memory.data(256 + 16);
for (let byte = 0; byte < 256; byte++) {
  store<u8>(singles + byte, byte);
  store<u32>(table + byte * 8, singles + byte);
  store<u32>(table + byte * 8, 1, 4);
}

function decodeCodes(input: usize, size: usize, output: usize, capacity: usize, isOld: bool): i32 {
  const outputEnd = output + capacity;
  const endBit = <u64>(input + size) * 8;
  let position = <u64>input * 8;
  let out = output;
  let width: u32 = 9;
  // Codes below this are defined. The string of the newest still lacks its last byte, the next one written.
  let defined = FIRST_FREE;
  while (out < outputEnd && position + width <= endBit) {
    const bits = load<u32>(<usize>(position >> 3));
    const skipped = <u32>(position & 7);
    const code = isOld
      ? (bits >> skipped) & ((1 << width) - 1)
      : (bswap<u32>(bits) << skipped) >> (32 - width);
    position += width;
    if (code - CLEAR < 2) {
      if (code == END) break;
      width = 9;
      defined = FIRST_FREE;
      continue;
    }
    if (code >= defined) return -1;
    const from = <usize>load<u32>(table + code * 8);
    const length = min(<usize>load<u32>(table + code * 8, 4), outputEnd - out);
    v128.store(out, v128.load(from));
    for (let done: usize = 16; done < length; done += 16) v128.store(out + done, v128.load(from + done));
    // The newest string ends with its own first byte.
    if (from + length > out) store<u8>(out + length - 1, load<u8>(from));
    store<u32>(table + defined * 8, out);
    store<u32>(table + defined * 8, length + 1, 4);
    out += length;
    // A full table stays as it is until it is cleared.
    if (defined < CODES) defined++;
    if (defined == (1 << width) + <u32>isOld && width < 12) width++;
  }
  return <i32>(out - output);
}

/**
 * Unpacks LZW as in section 13 of TIFF 6.0, or in the form that writers used before it, with the low bit first and
 * codes that widen one step later. The first code, a clear, tells which. Returns the bytes written, or −1 if the
 * data are damaged.
 */
export function decodeLzw(input: usize, size: usize, output: usize, capacity: usize): i32 {
  if ((<u32>load<u16>(input) & 511) == CLEAR)
    return inline.always(decodeCodes(input, size, output, capacity, true));
  return inline.always(decodeCodes(input, size, output, capacity, false));
}
