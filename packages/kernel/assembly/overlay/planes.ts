/** A plane has a bit for each pixel of a rectangle, the lowest bit first, in rows of whole 64-bit words. 64 spare bytes follow it. */

/** Sets the bits of the first `width` pixels of each row, and clears the rest. */
export function fillPlane(to: usize, words: i32, width: i32, rows: i32): void {
  memory.fill(to, 0xff, words * rows * 8);
  const last = <u64>-1 >> (words * 64 - width);
  for (let row = 1; row <= rows; row++) store<u64>(to + row * words * 8 - 8, last);
}

function joinAt(first: usize, second: usize, how: i32, to: usize, at: usize): void {
  const a = v128.load(first + at);
  const b = v128.load(second + at);
  v128.store(to + at, how == 0 ? v128.and(a, b) : how == 1 ? v128.or(a, b) : v128.andnot(a, b));
}

function joinAll(first: usize, second: usize, how: i32, to: usize, size: usize): void {
  for (const end = to + size; to < end; first += 64, second += 64, to += 64) {
    inline.always(joinAt(first, second, how, to, 0));
    inline.always(joinAt(first, second, how, to, 16));
    inline.always(joinAt(first, second, how, to, 32));
    inline.always(joinAt(first, second, how, to, 48));
  }
}

/** Makes `first` and `second` (0), `first` or `second` (1), or `first` without `second` (2). */
export function joinPlanes(first: usize, second: usize, how: i32, to: usize, size: usize): void {
  if (how == 0) inline.always(joinAll(first, second, 0, to, size));
  else if (how == 1) inline.always(joinAll(first, second, 1, to, size));
  else inline.always(joinAll(first, second, 2, to, size));
}

export function hasBits(plane: usize, size: usize): bool {
  for (let at: usize = 0; at < size; at += 8) if (load<u64>(plane + at) != 0) return true;
  return false;
}

/** Sets in `to` each bit that is set, or has one `step` pixels to its left or right. `step` is from 1 to 63. */
export function spreadAcross(plane: usize, to: usize, words: i32, rows: i32, step: i32): void {
  const near = <u64>step;
  const far = 64 - near;
  for (; rows > 0; rows--) {
    let before: u64 = 0;
    let own = load<u64>(plane);
    for (let left = words; left > 0; left--, plane += 8, to += 8) {
      const after = left > 1 ? load<u64>(plane, 8) : 0;
      store<u64>(to, own | (own << near) | (before >> far) | (own >> near) | (after << far));
      before = own;
      own = after;
    }
  }
}

/** Sets in `to` each bit that is set in `from` there, or `step` bytes before or after. */
export function spreadDown(from: usize, to: usize, size: usize, step: usize): void {
  const kept = min(step, size);
  memory.fill(from + size, 0, 64);
  memory.copy(to + size - kept, from + size - kept, kept);
  joinPlanes(from, from + kept, 1, to, size - kept);
  joinPlanes(to + kept, from, 1, to + kept, size - kept);
}

/**
 * Writes a byte for each pixel of a rectangle, from `count` planes that lie `apart` bytes from one another and hold
 * its bits, the highest first. `planes` is the address of its first row, and `left` its first column there.
 */
export function paintCodes(
  planes: usize,
  count: usize,
  apart: usize,
  words: i32,
  left: usize,
  to: usize,
  width: usize,
  rows: i32,
): void {
  const bits = i64x2.splat(<i64>0x80402010 * 0x100000000 + 0x08040201);
  const shift = <u64>(left & 7);
  for (planes += left >> 3; rows > 0; rows--, planes += words * 8, to += width) {
    for (let column: usize = 0; column < width; column += 32) {
      let low = i8x16.splat(0);
      let high = low;
      for (let at = planes + (column >> 3), end = at + count * apart; at < end; at += apart) {
        const own = i32x4.splat(<i32>(load<u64>(at) >> shift));
        const first = i8x16.shuffle(own, own, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
        const second = i8x16.shuffle(own, own, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3);
        low = i8x16.sub(i8x16.add(low, low), i8x16.eq(v128.and(first, bits), bits));
        high = i8x16.sub(i8x16.add(high, high), i8x16.eq(v128.and(second, bits), bits));
      }
      v128.store(to + column, low);
      v128.store(to + column, high, 16);
    }
  }
}
