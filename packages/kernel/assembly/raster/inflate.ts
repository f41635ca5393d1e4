import {
  Alphabet,
  buildCode,
  CODE_BYTES,
  decodeLongCode,
  END,
  INVALID,
  LITERAL,
  LONG,
  TABLE_MASK,
} from "./huffman";
import { copyMatch } from "./matches";

const literalCode = memory.data(CODE_BYTES, 16);
const distanceCode = memory.data(CODE_BYTES, 16);
const lengths = memory.data(512);
const lengthOrder = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

/** The next bit to read, counted from address 0. */
let position: u64 = 0;

function takeBits(count: u32): u32 {
  const bits = load<u32>(<usize>(position >> 3)) >> <u32>(position & 7);
  position += count;
  return bits & ((1 << count) - 1);
}

function readFixedCodes(): void {
  memory.fill(lengths, 8, 288);
  memory.fill(lengths + 144, 9, 112);
  memory.fill(lengths + 256, 7, 24);
  memory.fill(lengths + 288, 5, 32);
  buildCode(literalCode, Alphabet.LiteralsAndLengths, lengths, 288);
  buildCode(distanceCode, Alphabet.Distances, lengths + 288, 32);
}

function readDynamicCodes(inputEnd: usize): bool {
  const literals = takeBits(5) + 257;
  const symbols = literals + takeBits(5) + 1;
  const given = takeBits(4) + 4;
  memory.fill(lengths, 0, 19);
  for (let i: u32 = 0; i < given; i++) store<u8>(lengths + load<u8>(lengthOrder + i), takeBits(3));
  if (!buildCode(distanceCode, Alphabet.CodeLengths, lengths, 19)) return false;
  let filled: u32 = 0;
  while (filled < symbols) {
    const entry = load<u32>(distanceCode + takeBits(7) * 4);
    if (entry & LONG || <usize>(position >> 3) > inputEnd) return false;
    position -= 7 - (entry & 255);
    const symbol = entry >> 16;
    if (symbol == 16 && filled == 0) return false;
    const length: u32 = symbol < 16 ? symbol : symbol == 16 ? load<u8>(lengths + filled - 1) : 0;
    const times = symbol < 16 ? 1 : symbol == 18 ? takeBits(7) + 11 : takeBits(symbol - 14) + 3;
    if (filled + times > symbols) return false;
    for (const end = filled + times; filled < end; filled++) store<u8>(lengths + filled, length);
  }
  return (
    buildCode(literalCode, Alphabet.LiteralsAndLengths, lengths, literals) &&
    buildCode(distanceCode, Alphabet.Distances, lengths + literals, symbols - literals)
  );
}

/** The 57 or more bits from a position on. */
function bitsAt(at: u64): u64 {
  return load<u64>(<usize>(at >> 3)) >> (at & 7);
}

/** The length or distance of an entry, given the bits that start with its code. */
function amountOf(entry: u32, bits: u32): usize {
  return (entry >> 16) + ((bits & ~(-1 << entry)) >> (entry >> 8));
}

function entryIn(code: usize, bits: u64): u32 {
  return load<u32>(code + (<u32>bits & TABLE_MASK) * 4);
}

/**
 * Decodes symbols up to the first that the tables do not hold, or that is no literal or sound match. Returns where the
 * output then ends. With nothing else to do, the loop keeps all that it needs in registers.
 */
function decodeCommon(last: u64, output: usize, out: usize, outputEnd: usize): usize {
  let at = position;
  let entry = entryIn(literalCode, bitsAt(at));
  while (at <= last) {
    if (out > outputEnd) break;
    // These are enough for a match and for the next entry, which is fetched early to hide its latency.
    const bits = bitsAt(at);
    const rest = bits >> entry;
    if (entry & (LITERAL | END | INVALID | LONG)) {
      if (!(entry & LITERAL)) break;
      store<u8>(out++, entry >> 16);
      at += entry & 255;
      entry = entryIn(literalCode, rest);
      continue;
    }
    const far = entryIn(distanceCode, rest);
    if (far & (INVALID | LONG)) break;
    const end = out + amountOf(entry, <u32>bits);
    const distance = amountOf(far, <u32>rest);
    if (distance > out - output) break;
    at += (entry + far) & 255;
    entry = entryIn(literalCode, rest >> far);
    inline.always(copyMatch(out, end, distance));
    out = end;
  }
  position = at;
  return out;
}

/** Decodes the symbols of one block. Returns where the output then ends, or 0 if the data are damaged. */
function decodeBlock(inputEnd: usize, output: usize, out: usize, outputEnd: usize): usize {
  const last = <u64>inputEnd * 8;
  while (true) {
    out = decodeCommon(last, output, out, outputEnd);
    if (position > last || out > outputEnd) return 0;
    const bits = bitsAt(position);
    const entry = decodeLongCode(literalCode, <u32>bits);
    position += entry & 255;
    if (entry & (END | INVALID)) return entry & END ? out : 0;
    if (entry & LITERAL) {
      store<u8>(out++, entry >> 16);
      continue;
    }
    const rest = <u32>(bits >> entry);
    const far = decodeLongCode(distanceCode, rest);
    position += far & 255;
    const distance = amountOf(far, rest);
    if (far & INVALID || distance > out - output) return 0;
    const end = out + amountOf(entry, <u32>bits);
    copyMatch(out, end, distance);
    out = end;
  }
}

function sumOfLanes(lanes: v128): u64 {
  const low = <u64>(<u32>i32x4.extract_lane(lanes, 0)) + <u32>i32x4.extract_lane(lanes, 1);
  return low + <u32>i32x4.extract_lane(lanes, 2) + <u32>i32x4.extract_lane(lanes, 3);
}

/** The checksum of RFC 1950, 16 bytes at a time. */
function adler32(start: usize, end: usize): u32 {
  let a: u64 = 1;
  let b: u64 = 0;
  while (end - start >= 16) {
    // 22 steps is the most for which the running sums of sums fit in 16 bits.
    const size = min((end - start) & ~15, 22 * 16);
    let even = i16x8.splat(0);
    let odd = even;
    let evenSums = even;
    let oddSums = even;
    const lowBytes = i16x8.splat(255);
    for (const stop = start + size; start < stop; start += 16) {
      const bytes = v128.load(start);
      even = i16x8.add(even, v128.and(bytes, lowBytes));
      odd = i16x8.add(odd, i16x8.shr_u(bytes, 8));
      evenSums = i16x8.add(evenSums, even);
      oddSums = i16x8.add(oddSums, odd);
    }
    const sums = i32x4.add(i32x4.extadd_pairwise_i16x8_u(evenSums), i32x4.extadd_pairwise_i16x8_u(oddSums));
    const late = i32x4.add(
      i32x4.dot_i16x8_s(even, i16x8(0, 2, 4, 6, 8, 10, 12, 14)),
      i32x4.dot_i16x8_s(odd, i16x8(1, 3, 5, 7, 9, 11, 13, 15)),
    );
    b = (b + a * size + sumOfLanes(i32x4.sub(i32x4.shl(sums, 4), late))) % 65521;
    a = (a + sumOfLanes(i32x4.extadd_pairwise_i16x8_u(i16x8.add(even, odd)))) % 65521;
  }
  for (; start < end; start++) {
    a += load<u8>(start);
    b += a;
  }
  return <u32>(((b % 65521) << 16) | (a % 65521));
}

/** Unpacks a zlib stream (RFC 1950 and 1951). Returns the bytes written, or −1 if it is damaged or too long. */
export function inflate(input: usize, size: usize, output: usize, capacity: usize): i32 {
  const inputEnd = input + size;
  const outputEnd = output + capacity;
  const header = <u32>bswap<u16>(load<u16>(input));
  if (size < 6 || (header & 0x0f20) != 0x0800 || header % 31 != 0) return -1;
  position = <u64>(input + 2) * 8;
  let out = output;
  for (let isLast = false; !isLast; ) {
    isLast = takeBits(1) == 1;
    const kind = takeBits(2);
    if (kind == 0) {
      const start = <usize>((position + 7) >> 3) + 4;
      const length = <usize>load<u16>(start - 4);
      if ((length ^ load<u16>(start - 2)) != 0xffff) return -1;
      if (start + length > inputEnd || out + length > outputEnd) return -1;
      memory.copy(out, start, length);
      out += length;
      position = <u64>(start + length) * 8;
      continue;
    }
    if (kind == 1) readFixedCodes();
    else if (kind == 3 || !readDynamicCodes(inputEnd)) return -1;
    out = decodeBlock(inputEnd, output, out, outputEnd);
    if (out == 0) return -1;
  }
  const checksum = <usize>((position + 7) >> 3);
  if (checksum + 4 > inputEnd || bswap<u32>(load<u32>(checksum)) != adler32(output, out)) return -1;
  return <i32>(out - output);
}
