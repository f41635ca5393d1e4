/**
 * Passes over the pixels that cannot enter a drum, 16 at a time. A pixel gets through if its leading byte is at most a
 * level, or its code is open. Both are chosen for each face of a window, and affect only the speed.
 */
import { COUNTER_STEP, countersAt, leadingBytes } from "./tickets";

/** A group is 16 leading bytes, its first column, and a bit for each pixel that got through. */
export const GROUP_BYTES: usize = 32;
export const MOST_GROUPS = 64;
export const groups = memory.data(64 * 32, 16);

/** A bit for each open code below 256. The last stands for all higher codes too. */
const open = memory.data(32, 16);
/** The bit of a code in its byte of `open`, by its high nibble; then a mask of low nibbles. */
const bitsOfNibbles = memory.data<u8>([
  1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
  15, 15, 15, 15,
]);
let level = 0;
let isAnyOpen = false;

/** Sets the level, and closes every code. */
export function resetSieve(highest: i32): void {
  level = highest;
  isAnyOpen = false;
  v128.store(open, i8x16.splat(0));
  v128.store(open, i8x16.splat(0), 16);
}

export function openCode(code: usize): void {
  code = min(code, 255);
  const at = open + (code >> 7) * 16 + (code & 15);
  store<u8>(at, load<u8>(at) | load<u8>(bitsOfNibbles + (code >> 4)));
  isAnyOpen = true;
}

function codesAt<T>(at: usize): v128 {
  if (sizeof<T>() == 1) return v128.load(at);
  const most = i16x8.splat(255);
  return i8x16.narrow_i16x8_u(i16x8.min_u(v128.load(at), most), i16x8.min_u(v128.load(at, 16), most));
}

/** The loop has no branch and no call, so that its constants stay in registers. */
function listGroups<T>(origin: usize, rowKey: u64, from: i32, to: i32, testsCodes: bool): usize {
  const high = i32x4.splat(<i32>(rowKey >> 32));
  const levels = i8x16.splat(<i8>level);
  const lowCodes = v128.load(open);
  const highCodes = v128.load(open, 16);
  const bitOfNibble = v128.load(bitsOfNibbles);
  const nibble = v128.load(bitsOfNibbles, 16);
  let counters = countersAt(rowKey, from);
  let end = groups;
  for (let first = from; first < to; first += 16) {
    const bytes = leadingBytes(counters, high);
    counters = i32x4.add(counters, i32x4.splat(COUNTER_STEP));
    let excess = i8x16.sub_sat_u(bytes, levels);
    if (testsCodes) {
      const codes = codesAt<T>(origin + <usize>first * sizeof<T>());
      const place = v128.and(codes, nibble);
      const bits = v128.bitselect(
        i8x16.swizzle(highCodes, place),
        i8x16.swizzle(lowCodes, place),
        i8x16.lt_s(codes, i8x16.splat(0)),
      );
      const bit = i8x16.swizzle(bitOfNibble, v128.and(i16x8.shr_u(codes, 4), nibble));
      excess = i8x16.min_u(v128.andnot(bit, bits), excess);
    }
    const lanes = i8x16.bitmask(i8x16.eq(excess, i8x16.splat(0)));
    v128.store(end, bytes);
    store<i32>(end, first, 16);
    store<i32>(end, lanes, 20);
    end += GROUP_BYTES * <usize>(lanes != 0);
  }
  return end;
}

/**
 * Lists in `groups` each run of 16 pixels of which some get through, from column `from`, a multiple of 16, up to `to`.
 * `origin` is where the row's column 0 would lie in memory. Returns where the list ends.
 */
export function sift<T>(origin: usize, rowKey: u64, from: i32, to: i32): usize {
  if (isAnyOpen) return inline.always(listGroups<T>(origin, rowKey, from, to, true));
  return inline.always(listGroups<T>(origin, rowKey, from, to, false));
}
