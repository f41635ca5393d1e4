/** Huffman codes for the literals and lengths of Deflate (RFC 1951, section 3.2.2). */

export const SYMBOLS = 286;
const LONGEST_CODE = 15;

const weights = memory.data(2 * SYMBOLS * 4, 4);
const parents = memory.data(2 * SYMBOLS * 4, 4);
/** The nodes that have no parent yet. */
const roots = memory.data(SYMBOLS * 4, 4);

/** Takes the lightest of `count` roots out of their list. */
function takeLightest(count: i32): i32 {
  let best = roots;
  for (let at = roots + 4; at < roots + count * 4; at += 4)
    if (load<u32>(weights + load<i32>(at) * 4) < load<u32>(weights + load<i32>(best) * 4)) best = at;
  const node = load<i32>(best);
  store<i32>(best, load<i32>(roots + count * 4 - 4));
  return node;
}

/** Writes the lengths for counts that are halved so many times, and returns the longest. */
function fitLengths(counts: usize, halvings: u32, lengths: usize): i32 {
  let count = 0;
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    const own = load<u32>(counts + symbol * 4);
    store<u32>(weights + symbol * 4, (own >> halvings) + 1);
    store<i32>(parents + symbol * 4, 0);
    if (own > 0) store<i32>(roots + count++ * 4, symbol);
  }
  for (let node = SYMBOLS; count > 1; node++) {
    const first = takeLightest(count--) * 4;
    const second = takeLightest(count--) * 4;
    store<u32>(weights + node * 4, load<u32>(weights + first) + load<u32>(weights + second));
    store<i32>(parents + first, node);
    store<i32>(parents + second, node);
    store<i32>(parents + node * 4, 0);
    store<i32>(roots + count++ * 4, node);
  }
  let longest = 0;
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    let length = 0;
    for (let node = load<i32>(parents + symbol * 4); node != 0; node = load<i32>(parents + node * 4))
      length++;
    store<u8>(lengths + symbol, length);
    longest = max(longest, length);
  }
  return longest;
}

export function reversed(code: u32, length: i32): u32 {
  let bits: u32 = 0;
  for (; length > 0; length--, code >>= 1) bits = (bits << 1) | (code & 1);
  return bits;
}

/** From u32 counts of two symbols or more, writes each one's length as a byte, and its code as u16, first bit lowest. */
export function buildCodes(counts: usize, lengths: usize, codes: usize): void {
  for (let halvings = 0; fitLengths(counts, halvings, lengths) > LONGEST_CODE; ) halvings++;
  for (let length = 1, code = 0; length <= LONGEST_CODE; length++, code <<= 1)
    for (let symbol = 0; symbol < SYMBOLS; symbol++)
      if (<i32>load<u8>(lengths + symbol) == length) store<u16>(codes + symbol * 2, reversed(code++, length));
}
