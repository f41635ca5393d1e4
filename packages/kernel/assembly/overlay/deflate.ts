/**
 * A zlib stream (RFC 1950 and 1951) of a tile of classes. A class repeats to the left and above, so only those two
 * matches are tried, and no table of earlier strings is kept.
 */
import { buildCodes, reversed, SYMBOLS } from "./code-lengths";

const END_OF_BLOCK = 256;
const LONGEST_MATCH: usize = 258;
const SHORTEST_MATCH: usize = 4;

/** A token is a u16: a literal, or this plus a match's length less 3, plus 256 more if the match is above. */
const FIRST_MATCH: u32 = 256;
const TOKENS: u32 = 768;
const tokenCounts = memory.data(TOKENS * 4, 4);
/** For each token, as u64: its bits, shifted up by 8, and their number. */
const tokenBits = memory.data(TOKENS * 8, 8);
const counts = memory.data(SYMBOLS * 4, 4);
const lengths = memory.data(SYMBOLS);
const codes = memory.data(SYMBOLS * 2, 2);

let out: usize = 0;
let held: u64 = 0;
let heldCount: u64 = 0;

function put(bits: u64, count: u64): void {
  held |= bits << heldCount;
  heldCount += count;
  store<u64>(out, held);
  out += <usize>(heldCount >> 3);
  held >>= heldCount & 56;
  heldCount &= 7;
}

function matchLength(at: usize, distance: usize): usize {
  let length: usize = 0;
  for (; length < LONGEST_MATCH; length += 16) {
    const unlike = i8x16.bitmask(i8x16.ne(v128.load(at + length), v128.load(at + length - distance)));
    if (unlike != 0) return length + ctz(unlike);
  }
  return length;
}

/** Writes the tokens and counts them. Returns where they end. */
function tokenize(from: usize, size: usize, left: usize, above: usize, tokens: usize): usize {
  memory.fill(tokenCounts, 0, TOKENS * 4);
  for (let at = from, end = from + size; at < end; tokens += 2) {
    const beside = at >= from + left ? inline.always(matchLength(at, left)) : 0;
    const below = at >= from + above ? inline.always(matchLength(at, above)) : 0;
    // A match above takes a byte more to write.
    const isAbove = below > beside + 3;
    const length = min(select(below, beside, isAbove), min(LONGEST_MATCH, end - at));
    const isMatch = length >= SHORTEST_MATCH;
    const token = select(FIRST_MATCH + <u32>length - 3 + ((<u32>isAbove) << 8), <u32>load<u8>(at), isMatch);
    at += select(length, <usize>1, isMatch);
    store<u16>(tokens, token);
    store<u32>(tokenCounts + token * 4, load<u32>(tokenCounts + token * 4) + 1);
  }
  return tokens;
}

/** The extra bits of a length less 3, or of a distance less 1, where so many `leading` bits choose the symbol. */
function extraBits(value: u32, leading: i32): u32 {
  return max(0, 32 - <i32>clz(value) - leading);
}

function lengthSymbol(value: u32): u32 {
  const extra = extraBits(value, 3);
  return value == 255 ? 285 : 257 + 4 * extra + (value >> extra);
}

function distanceSymbol(distance: u32): u32 {
  const extra = extraBits(distance - 1, 2);
  return 2 * extra + ((distance - 1) >> extra);
}

function symbolOf(token: u32): u32 {
  return token < FIRST_MATCH ? token : lengthSymbol(token & 255);
}

function bitsOf(token: u32, left: u32, above: u32): u64 {
  let bits = <u64>load<u16>(codes + symbolOf(token) * 2);
  let count = <u64>load<u8>(lengths + symbolOf(token));
  if (token < FIRST_MATCH) return (bits << 8) | count;
  const value = token & 255;
  const extra = value == 255 ? 0 : extraBits(value, 3);
  bits |= (<u64>(value & ((1 << extra) - 1))) << count;
  count += extra;
  const isAbove = token >= FIRST_MATCH + 256;
  const distance = (isAbove ? above : left) - 1;
  const more = extraBits(distance, 2);
  bits |= (<u64>(((distance & ((1 << more) - 1)) << 1) | <u32>isAbove)) << count;
  return (bits << 8) | (count + 1 + more);
}

/** The header of one last block. Code lengths are written plainly, in four bits each; the two distances take a bit. */
function putHeader(left: u32, above: u32): void {
  put(0x0178, 16);
  put(0b101, 3);
  put(SYMBOLS - 257, 5);
  put(distanceSymbol(above), 5);
  put(19 - 4, 4);
  for (let i = 0; i < 19; i++) put(i < 3 ? 0 : 4, 3);
  for (let symbol = 0; symbol < SYMBOLS; symbol++) put(reversed(load<u8>(lengths + symbol), 4), 4);
  for (let symbol: u32 = 0; symbol <= distanceSymbol(above); symbol++)
    put(reversed(<u32>(symbol == distanceSymbol(left) || symbol == distanceSymbol(above)), 4), 4);
}

function sumOfLanes(lanes: v128): u64 {
  const halves = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return <u64>(i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1));
}

function adler32(from: usize, size: usize): u32 {
  const early = i16x8(16, 15, 14, 13, 12, 11, 10, 9);
  const late = i16x8(8, 7, 6, 5, 4, 3, 2, 1);
  let first: u64 = 1;
  let second: u64 = 0;
  for (const end = from + size; from < end; ) {
    let sums = i32x4.splat(0);
    let earlier = sums;
    let weighted = sums;
    for (const stop = from + 4096; from < stop; from += 16) {
      const low = v128.load8x8_u(from);
      const high = v128.load8x8_u(from, 8);
      earlier = i32x4.add(earlier, sums);
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.add(low, high)));
      weighted = i32x4.add(weighted, i32x4.add(i32x4.dot_i16x8_s(low, early), i32x4.dot_i16x8_s(high, late)));
    }
    second = (second + 4096 * first + 16 * sumOfLanes(earlier) + sumOfLanes(weighted)) % 65521;
    first = (first + sumOfLanes(sums)) % 65521;
  }
  return <u32>((second << 16) | first);
}

/**
 * Packs `size` bytes, a multiple of 4096, with `left` bytes in a pixel and `above` in a row. `tokens` and `to` each need
 * room for twice as many. Returns the bytes written.
 */
export function deflateTile(
  from: usize,
  size: usize,
  left: u32,
  above: u32,
  tokens: usize,
  to: usize,
): usize {
  const end = tokenize(from, size, left, above, tokens);
  memory.fill(counts, 0, SYMBOLS * 4);
  store<u32>(counts + END_OF_BLOCK * 4, 1);
  for (let token: u32 = 0; token < TOKENS; token++) {
    const count = counts + symbolOf(token) * 4;
    store<u32>(count, load<u32>(count) + load<u32>(tokenCounts + token * 4));
  }
  buildCodes(counts, lengths, codes);
  for (let token: u32 = 0; token < TOKENS; token++)
    store<u64>(tokenBits + token * 8, bitsOf(token, left, above));
  out = to;
  held = heldCount = 0;
  putHeader(left, above);
  for (; tokens < end; tokens += 2) {
    const bits = load<u64>(tokenBits + <usize>load<u16>(tokens) * 8);
    inline.always(put(bits >> 8, bits & 255));
  }
  put(load<u16>(codes + END_OF_BLOCK * 2), load<u8>(lengths + END_OF_BLOCK));
  put(0, -heldCount & 7);
  put(bswap<u32>(adler32(from, size)), 32);
  return out - to;
}
