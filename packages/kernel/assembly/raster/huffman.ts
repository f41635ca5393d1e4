/**
 * The Huffman codes of deflate (RFC 1951, section 3.2). A symbol decodes to an entry that holds the length of
 * its code and extra bits in bits 0-7, that of its code alone in 8-11, a kind, and its value in 16-31.
 */
export const LITERAL: u32 = 1 << 12;
export const END: u32 = 1 << 13;
export const INVALID: u32 = 1 << 14;
/** The code is longer than the table's index, or is not in use. */
export const LONG: u32 = 1 << 15;

export const TABLE_BITS = 11;
export const TABLE_MASK: u32 = (1 << TABLE_BITS) - 1;
const COUNTS: usize = 4 << TABLE_BITS;
const SORTED: usize = COUNTS + 64;
/** A code is its table, then the count of codes of each length, then its entries in the order of their codes. */
export const CODE_BYTES: i32 = (4 << TABLE_BITS) + 64 + 288 * 4;

export enum Alphabet {
  CodeLengths,
  LiteralsAndLengths,
  Distances,
}

const offsets = memory.data(64);

function entryOf(alphabet: Alphabet, symbol: u32): u32 {
  if (alphabet == Alphabet.CodeLengths) return symbol << 16;
  if (alphabet == Alphabet.Distances) {
    if (symbol >= 30) return INVALID;
    if (symbol < 4) return (symbol + 1) << 16;
    const extra = (symbol >> 1) - 1;
    return ((((2 + (symbol & 1)) << extra) + 1) << 16) | extra;
  }
  if (symbol < 256) return (symbol << 16) | LITERAL;
  if (symbol == 256) return END;
  if (symbol < 265) return (symbol - 254) << 16;
  if (symbol == 285) return 258 << 16;
  if (symbol > 285) return INVALID;
  const extra = (symbol - 261) >> 2;
  return ((((4 + ((symbol - 261) & 3)) << extra) + 3) << 16) | extra;
}

/** Builds a code from the code length of each symbol. Returns false if there are more codes than fit. */
export function buildCode(code: usize, alphabet: Alphabet, lengths: usize, symbols: u32): bool {
  memory.fill(code + COUNTS, 0, 64);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const count = code + COUNTS + <usize>load<u8>(lengths + symbol) * 4;
    store<u32>(count, load<u32>(count) + 1);
  }
  let free = 1;
  let used = 0;
  for (let length = 1; length <= 15; length++) {
    const count = load<i32>(code + COUNTS + length * 4);
    free = free * 2 - count;
    if (free < 0) return false;
    store<i32>(offsets + length * 4, used);
    used += count;
  }
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = <u32>load<u8>(lengths + symbol);
    if (length == 0) continue;
    const position = load<u32>(offsets + length * 4);
    store<u32>(offsets + length * 4, position + 1);
    store<u32>(code + SORTED + position * 4, entryOf(alphabet, symbol) + (length << 8) + length);
  }
  // The table for codes of one more bit is two copies of the table so far, with the new codes added.
  store<u32>(code, LONG);
  let reversed: u32 = 0;
  let next = code + SORTED;
  for (let length: u32 = 1; length <= <u32>TABLE_BITS; length++) {
    memory.copy(code + (2 << length), code, 2 << length);
    for (let count = load<u32>(code + COUNTS + length * 4); count > 0; count--, next += 4) {
      store<u32>(code + reversed * 4, load<u32>(next));
      let bit: u32 = 1 << (length - 1);
      for (; reversed & bit; bit >>= 1) reversed ^= bit;
      reversed |= bit;
    }
  }
  return true;
}

/** Decodes one symbol a bit at a time, for the few that the table does not serve. */
export function decodeLongCode(code: usize, bits: u32): u32 {
  let position = 0;
  let skipped = 0;
  for (let length = 1; length <= 15; length++, bits >>= 1) {
    position = position * 2 + <i32>(bits & 1);
    const count = load<i32>(code + COUNTS + length * 4);
    if (position < count) return load<u32>(code + SORTED + (skipped + position) * 4);
    position -= count;
    skipped += count;
  }
  return INVALID;
}
