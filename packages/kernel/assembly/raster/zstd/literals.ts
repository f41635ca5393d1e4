/** The literals of a Zstandard block (RFC 8878, sections 3.1.1.3.1 and 4.2). */
import { Region } from "../region";
import { bitsAt, lowBits, readTable, stateAt, streamBits, tableBits } from "./fse";

export const LARGEST_BLOCK: usize = 128 << 10;
const CODE_BITS: u32 = 11;

/** For every 11 bits, a byte with the length of the code that they start with, and one with its symbol. */
const codes = memory.data(2 << 11, 16);
const weights = memory.data(260);
const weightStates = memory.data(64 * 8, 8);
const unpacked = new Region();
let hasCodes = false;

/** Where `readLiterals` left them. */
export let literalsStart: usize = 0;
export let literalsEnd: usize = 0;

export function forgetCodes(): void {
  hasCodes = false;
}

/** Decodes weights from two states that take turns. Returns their count, or 0 if they are damaged. */
function unpackWeights(start: usize, end: usize): u32 {
  const stream = readTable(weightStates, 6, CODE_BITS + 1, start, end);
  if (stream == 0) return 0;
  let position = streamBits(stream, end) - 2 * <i32>tableBits;
  if (position < 0) return 0;
  let state = stateAt(weightStates, lowBits(bitsAt(stream, position + tableBits), tableBits));
  let other = stateAt(weightStates, lowBits(bitsAt(stream, position), tableBits));
  for (let count: u32 = 0; count < 255; ) {
    store<u8>(weights + count++, state.value);
    if (position < 0) return count;
    position -= state.nextBits;
    const next = stateAt(weightStates, state.next + lowBits(bitsAt(stream, position), state.nextBits));
    state = other;
    other = next;
  }
  return 0;
}

/** Fills `codes` from the weights of all symbols but the last, which is implied. */
function buildCodes(count: u32): bool {
  let total: u32 = 0;
  for (let symbol: u32 = 0; symbol < count; symbol++) total += (1 << (<u32>load<u8>(weights + symbol))) >> 1;
  const longest: u32 = 32 - clz(total);
  const rest: u32 = (1 << longest) - total;
  if (total == 0 || longest > CODE_BITS || popcnt(rest) != 1) return false;
  store<u8>(weights + count, 32 - clz(rest));
  let at = codes;
  for (let weight: u32 = 1; weight <= longest; weight++) {
    const length = longest + 1 - weight;
    for (let symbol: u32 = 0; symbol <= count; symbol++) {
      if (load<u8>(weights + symbol) != weight) continue;
      for (const end = at + (2 << (CODE_BITS - length)); at < end; at += 2)
        store<u16>(at, (symbol << 8) | length);
    }
  }
  return true;
}

/** Reads the description of a Huffman code. Returns where it ends, or 0 if it is damaged. */
function readCodes(start: usize, end: usize): usize {
  const header = <u32>load<u8>(start++);
  const after = start + (header < 128 ? header : (header - 126) >> 1);
  if (after > end) return 0;
  let count = header - 127;
  if (header < 128) count = unpackWeights(start, after);
  else
    for (let i: u32 = 0; i < count; i++)
      store<u8>(weights + i, (load<u8>(start + (i >> 1)) >> (i & 1 ? 0 : 4)) & 15);
  hasCodes = buildCodes(count);
  return hasCodes ? after : 0;
}

function decodeSymbol(bits: u64, out: usize): u64 {
  const code = codes + <usize>(bits >> (64 - CODE_BITS)) * 2;
  store<u8>(out, load<u8>(code, 1));
  return bits << load<u8>(code);
}

/** Decodes five symbols from below bit `position` of the stream, and returns the position after them. */
function decodeFive(start: usize, position: i32, out: usize): i32 {
  // The lowest bit is a marker, which moves up by as many bits as are taken.
  let bits = (bitsAt(start, position - 56) << 8) | 1;
  bits = inline.always(decodeSymbol(bits, out));
  bits = inline.always(decodeSymbol(bits, out + 1));
  bits = inline.always(decodeSymbol(bits, out + 2));
  bits = inline.always(decodeSymbol(bits, out + 3));
  bits = inline.always(decodeSymbol(bits, out + 4));
  return position - <i32>ctz(bits);
}

/** Decodes symbols up to `end`, and says whether they took just the bits that were left. */
function finishStream(start: usize, position: i32, out: usize, end: usize): bool {
  for (; out < end && position >= 0; out++)
    position -= <i32>ctz(decodeSymbol((bitsAt(start, position - 56) << 8) | 1, out));
  return position == 0 && out == end;
}

function decodeFourStreams(sizes: usize, end: usize, out: usize, count: usize): bool {
  const first = sizes + 6;
  const second = first + load<u16>(sizes);
  const third = second + load<u16>(sizes, 2);
  const fourth = third + load<u16>(sizes, 4);
  const quarter = (count + 3) >> 2;
  if (fourth >= end || quarter * 3 > count) return false;
  let a = streamBits(first, second);
  let b = streamBits(second, third);
  let c = streamBits(third, fourth);
  let d = streamBits(fourth, end);
  const stop = out + quarter;
  const last = out + count;
  for (; out + 3 * quarter + 5 <= last && (a | b | c | d) >= 0; out += 5) {
    a = inline.always(decodeFive(first, a, out));
    b = inline.always(decodeFive(second, b, out + quarter));
    c = inline.always(decodeFive(third, c, out + 2 * quarter));
    d = inline.always(decodeFive(fourth, d, out + 3 * quarter));
  }
  return (
    finishStream(first, a, out, stop) &&
    finishStream(second, b, out + quarter, stop + quarter) &&
    finishStream(third, c, out + 2 * quarter, stop + 2 * quarter) &&
    finishStream(fourth, d, out + 3 * quarter, last)
  );
}

/** Reads the literals of the block from `start` up to `end`. Returns where they end in it, or 0 if they are damaged. */
export function readLiterals(start: usize, end: usize): usize {
  const header = load<u64>(start);
  const kind = <u32>header & 3;
  const form = (<u32>header >> 2) & 3;
  const isCoded = kind >= 2;
  const width: u32 = isCoded ? 6 + 4 * max(form, 1) : form & 1 ? 8 + 4 * form : 5;
  const count = <usize>lowBits(header >> (width == 5 ? 3 : 4), width);
  start += ((isCoded ? 2 * width : width) + 4) >> 3;
  const after = start + (isCoded ? lowBits(header >> (4 + width), width) : kind == 0 ? count : 1);
  if (after > end || count > LARGEST_BLOCK) return 0;
  literalsStart = kind == 0 ? start : unpacked.reserve(LARGEST_BLOCK);
  literalsEnd = literalsStart + count;
  if (kind == 1) memory.fill(literalsStart, load<u8>(start), count);
  if (!isCoded) return after;
  if (kind == 2) start = readCodes(start, after);
  if (start == 0 || !hasCodes) return 0;
  const isSound =
    form == 0
      ? finishStream(start, streamBits(start, after), literalsStart, literalsEnd)
      : decodeFourStreams(start, after, literalsStart, count);
  return isSound ? after : 0;
}
