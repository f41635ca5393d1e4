/** The sequences of a Zstandard block (RFC 8878, sections 3.1.1.3.2 to 3.1.1.5): some literals, then a match. */
import { copyMatch } from "../matches";
import { bitsAt, buildTable, lowBits, readTable, stateAt, streamBits, tableBits } from "./fse";
import { literalsEnd, literalsStart } from "./literals";

enum Field {
  Literals,
  Offset,
  Match,
}

const TABLE_BYTES = 512 * 8;
const tables = memory.data(3 * 512 * 8, 8);
/** The base-2 logarithm of each table's size, or −1 before a frame has given it. */
const sizes = memory.data(3);
/** The three offsets last used, the latest first. */
const recent = memory.data(16, 4);

const literalChances = memory.data<i16>([
  4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1,
  -1,
]);
const offsetChances = memory.data<i16>([
  1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
]);
const matchChances = memory.data<i16>([
  1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);
/** The extra bits of the literal lengths from symbol 16 on, and of the match lengths from 32 on. */
const literalBits = memory.data<u8>([1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]);
const matchBits = memory.data<u8>([1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]);
const leastValues = memory.data(64 * 4, 4);

export function forgetSequences(): void {
  memory.fill(sizes, 0xff, 3);
  v128.store(recent, i32x4(1, 4, 8, 0));
}

function symbolsOf(field: Field): u32 {
  return field == Field.Literals ? 36 : field == Field.Offset ? 32 : 53;
}

function extraBitsOf(field: Field, symbol: u32): u32 {
  if (field == Field.Offset) return symbol;
  if (field == Field.Literals) return symbol < 16 ? 0 : load<u8>(literalBits + symbol - 16);
  return symbol < 32 ? 0 : load<u8>(matchBits + symbol - 32);
}

/** Puts in the place of each state's symbol the values that it stands for. */
function interpret(field: Field, table: usize, bits: u32): void {
  let least: u32 = field == Field.Literals ? 0 : field == Field.Offset ? 1 : 3;
  for (let symbol: u32 = 0; symbol < symbolsOf(field); symbol++) {
    store<u32>(leastValues + symbol * 4, least);
    least += 1 << extraBitsOf(field, symbol);
  }
  for (let index: u32 = 0; index >> bits == 0; index++) {
    const state = stateAt(table, index);
    state.valueBits = <u8>extraBitsOf(field, state.value);
    state.value = load<u32>(leastValues + state.value * 4);
  }
}

/** Sets a field's table as its `mode` says. Returns where its description ends, or 0 if it is damaged. */
function chooseTable(field: Field, mode: u32, start: usize, end: usize): usize {
  if (mode == 3) return load<i8>(sizes + field) < 0 ? 0 : start;
  const table = tables + field * TABLE_BYTES;
  let bits: u32 = 0;
  if (mode == 0) {
    bits = field == Field.Offset ? 5 : 6;
    if (field == Field.Offset) buildTable(table, bits, offsetChances, 29);
    else buildTable(table, bits, field == Field.Literals ? literalChances : matchChances, symbolsOf(field));
  } else if (mode == 1) {
    if (load<u8>(start) >= symbolsOf(field)) return 0;
    store<u64>(table, load<u8>(start++));
  } else {
    start = readTable(table, field == Field.Offset ? 8 : 9, symbolsOf(field), start, end);
    if (start == 0) return 0;
    bits = tableBits;
  }
  store<u8>(sizes + field, bits);
  interpret(field, table, bits);
  return start;
}

/** The distance that an offset value from 1 to 3 repeats. It becomes the latest. */
function repeatedOffset(value: u32, hasLiterals: bool): u32 {
  const place = value - <u32>hasLiterals;
  if (place == 0) return load<u32>(recent);
  const distance = place == 3 ? load<u32>(recent) - 1 : load<u32>(recent + place * 4);
  if (place > 1) store<u32>(recent, load<u32>(recent, 4), 8);
  store<u32>(recent, load<u32>(recent), 4);
  store<u32>(recent, distance);
  return distance;
}

function copyRest(literal: usize, out: usize, outputEnd: usize): usize {
  const length = literalsEnd - literal;
  if (length > outputEnd - out) return 0;
  memory.copy(out, literal, length);
  return out + length;
}

function runSequences(
  count: i32,
  stream: usize,
  position: i32,
  output: usize,
  out: usize,
  outputEnd: usize,
): usize {
  const offsetTable = tables + TABLE_BYTES;
  const matchTable = tables + 2 * TABLE_BYTES;
  position -= load<u8>(sizes);
  let literals = stateAt(tables, lowBits(bitsAt(stream, position), load<u8>(sizes)));
  position -= load<u8>(sizes, 1);
  let offsets = stateAt(offsetTable, lowBits(bitsAt(stream, position), load<u8>(sizes, 1)));
  position -= load<u8>(sizes, 2);
  let matches = stateAt(matchTable, lowBits(bitsAt(stream, position), load<u8>(sizes, 2)));
  let literal = literalsStart;
  while (position >= 0) {
    // Lower in the stream is later, so each group of fields is taken from its last to its first.
    position -= <i32>offsets.valueBits + matches.valueBits;
    let bits = bitsAt(stream, position);
    const matchLength = matches.value + lowBits(bits, matches.valueBits);
    let distance = offsets.value + lowBits(bits >> matches.valueBits, offsets.valueBits);
    position -= literals.valueBits;
    const literalLength = literals.value + lowBits(bitsAt(stream, position), literals.valueBits);
    const unread = position;
    position -= <i32>literals.nextBits + matches.nextBits + offsets.nextBits;
    bits = bitsAt(stream, position);
    const offsetBits = offsets.nextBits;
    const lengthBits = matches.nextBits;
    offsets = stateAt(offsetTable, offsets.next + lowBits(bits, offsetBits));
    bits >>= offsetBits;
    matches = stateAt(matchTable, matches.next + lowBits(bits, lengthBits));
    literals = stateAt(tables, literals.next + lowBits(bits >> lengthBits, literals.nextBits));

    if (distance > 3) {
      distance -= 3;
      store<u32>(recent, load<u32>(recent, 4), 8);
      store<u32>(recent, load<u32>(recent), 4);
      store<u32>(recent, distance);
    } else distance = inline.always(repeatedOffset(distance, literalLength != 0));
    const match = out + literalLength;
    const end = match + matchLength;
    if (end > outputEnd || literal + literalLength > literalsEnd || distance - 1 >= match - output) return 0;
    v128.store(out, v128.load(literal));
    for (let done: u32 = 16; done < literalLength; done += 16)
      v128.store(out + done, v128.load(literal + done));
    literal += literalLength;
    inline.always(copyMatch(match, end, distance));
    out = end;
    if (--count == 0) return unread == 0 ? copyRest(literal, out, outputEnd) : 0;
  }
  return 0;
}

/** Writes out a block whose literals have been read. Returns where the output then ends, or 0 if it is damaged. */
export function decodeSequences(
  start: usize,
  end: usize,
  output: usize,
  out: usize,
  outputEnd: usize,
): usize {
  let count = <i32>load<u8>(start++);
  if (count == 255) {
    count = <i32>load<u16>(start) + 0x7f00;
    start += 2;
  } else if (count >= 128) count = ((count - 128) << 8) + load<u8>(start++);
  if (count == 0) return start == end ? copyRest(literalsStart, out, outputEnd) : 0;
  const modes = <u32>load<u8>(start++);
  for (let field = 0; field < 3 && start != 0; field++)
    start = chooseTable(field, (modes >> (6 - 2 * field)) & 3, start, end);
  if (start == 0 || modes & 3 || start >= end) return 0;
  return runSequences(count, start, streamBits(start, end), output, out, outputEnd);
}
