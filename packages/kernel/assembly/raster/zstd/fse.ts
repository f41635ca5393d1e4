/** Finite state entropy (RFC 8878, section 4.1), and the streams of bits that are read from their ends. */

/** One state of a decoding table. */
@unmanaged
export class State {
  /** The least value that its symbol stands for, to which `valueBits` bits are added. */
  value!: u32;
  /** The first of the states that may follow, to which `nextBits` bits are added. */
  next!: u16;
  nextBits!: u8;
  valueBits!: u8;
}

/** The chance of each symbol as i16, in parts of the table's size; −1 is less than one part. */
const chances = memory.data(2 * 64, 2);
const nextCounts = memory.data(2 * 64, 2);

/** The base-2 logarithm of the size of the table that `readTable` built. */
export let tableBits: u32 = 0;

export function stateAt(table: usize, index: u32): State {
  return changetype<State>(table + index * 8);
}

export function lowBits(bits: u64, count: u32): u32 {
  return <u32>bits & ((1 << count) - 1);
}

/** At least 57 bits of the stream at `start`, from bit `position` up. */
export function bitsAt(start: usize, position: i32): u64 {
  return load<u64>(start + (position >> 3)) >> (position & 7);
}

/** The count of a backward stream's bits, which is negative if it lacks its end mark. */
export function streamBits(start: usize, end: usize): i32 {
  if (end <= start || load<u8>(end - 1) == 0) return -1;
  return <i32>(end - 1 - start) * 8 + 31 - clz<i32>(load<u8>(end - 1));
}

/** Builds a table whose states have their symbols as values, from chances that add up to 2 ** `bits`. */
export function buildTable(table: usize, bits: u32, given: usize, symbols: u32): void {
  const size: u32 = 1 << bits;
  let free = size;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const chance = <i32>load<i16>(given + symbol * 2);
    store<u16>(nextCounts + symbol * 2, abs(chance));
    if (chance < 0) stateAt(table, --free).value = symbol;
  }
  const step = (size >> 1) + (size >> 3) + 3;
  let index: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    for (let left = <i32>load<i16>(given + symbol * 2); left > 0; left--) {
      stateAt(table, index).value = symbol;
      do index = (index + step) & (size - 1);
      while (index >= free);
    }
  }
  for (index = 0; index < size; index++) {
    const state = stateAt(table, index);
    const count = <u32>load<u16>(nextCounts + state.value * 2);
    store<u16>(nextCounts + state.value * 2, count + 1);
    const nextBits = bits - (31 - clz(count));
    state.nextBits = <u8>nextBits;
    state.next = <u16>((count << nextBits) - size);
  }
}

/** Builds the table that is described at `start`. Returns where the description ends, or 0 if it is damaged. */
export function readTable(table: usize, mostBits: u32, mostSymbols: u32, start: usize, end: usize): usize {
  const bits = <u32>(load<u8>(start) & 15) + 5;
  if (bits > mostBits) return 0;
  let position = 4;
  let symbols: u32 = 0;
  memory.fill(chances, 0, 2 * 64);
  for (let left: u32 = 1 << bits; left > 0; ) {
    if (symbols >= mostSymbols) return 0;
    // A value from 0 to left + 1, of which the smallest take one bit fewer.
    const width: u32 = 32 - clz(left + 1);
    const shortValues: u32 = (1 << width) - 2 - left;
    let value = lowBits(bitsAt(start, position), width - 1);
    if (value < shortValues) position += width - 1;
    else {
      value = lowBits(bitsAt(start, position), width);
      if (value >> (width - 1)) value -= shortValues;
      position += width;
    }
    store<i16>(chances + symbols++ * 2, value - 1);
    left -= value == 0 ? 1 : value - 1;
    for (let zeros: u32 = value == 1 ? 3 : 0; zeros == 3 && symbols < mostSymbols; position += 2) {
      zeros = lowBits(bitsAt(start, position), 2);
      symbols += zeros;
    }
  }
  const after = start + ((position + 7) >> 3);
  if (after > end) return 0;
  tableBits = bits;
  buildTable(table, bits, chances, symbols);
  return after;
}
