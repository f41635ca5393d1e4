/** The histogram of one face in one window. A bin is a pair of f64: pixels, and ground area where that varies. */
import { MOST_CODES } from "./classes";

/**
 * Long spans of bytes go to several tables in turn, because neighbouring pixels are mostly of one class, and
 * adding to a bin must wait for the last addition to it. The odd stride keeps the tables apart in the cache.
 */
const COUNT_STRIDE: usize = 1024 + 64;
const counts = memory.data(8 * (1024 + 64), 16);
const WEIGHTED_STRIDE: usize = 4096 + 64;
const weighted = memory.data(8 * (4096 + 64), 64);
let hasCounts = false;
let hasWeighted = false;

export const bins = heap.alloc(MOST_CODES * 16);
/** The codes whose bins are not empty, as u16. */
export const filledCodes = heap.alloc(MOST_CODES * 2 + 2);
let filled: usize = 0;

export function addToBin(code: usize, amount: v128): void {
  const bin = v128.load(bins + code * 16);
  store<u16>(filledCodes + filled * 2, code);
  filled += <usize>(f64x2.extract_lane(bin, 0) == 0);
  v128.store(bins + code * 16, f64x2.add(bin, amount));
}

/**
 * Adds a few pixels of one byte each. `amount` is that of the first, and changes by `step` with each. In a field most
 * are of one class, and those are added together.
 */
export function addFewBytes(at: usize, end: usize, amount: v128, step: v128): void {
  for (; at < end; at += 16, amount = f64x2.add(amount, f64x2.mul(step, f64x2.splat(16)))) {
    const length = <i32>min(end - at, 16);
    const within = (1 << length) - 1;
    const middle = at + (length >> 1);
    const alike = i8x16.bitmask(i8x16.eq(v128.load(at), v128.load8_splat(middle))) & within;
    const places =
      popcnt(alike & 0xaaaa) +
      2 * popcnt(alike & 0xcccc) +
      4 * popcnt(alike & 0xf0f0) +
      8 * popcnt(alike & 0xff00);
    const sum = f64x2.add(
      f64x2.mul(amount, f64x2.splat(popcnt(alike))),
      f64x2.mul(step, f64x2.splat(places)),
    );
    inline.always(addToBin(load<u8>(middle), sum));
    for (let others = within ^ alike; others != 0; others &= others - 1) {
      const own = f64x2.add(amount, f64x2.mul(step, f64x2.splat(ctz(others))));
      inline.always(addToBin(load<u8>(at + ctz(others)), own));
    }
  }
}

function increase(address: usize, amount: u32): void {
  store<u32>(address, load<u32>(address) + amount);
}

/** Whether the 32 pixels from here on are of one class. */
function startsRun(at: usize): bool {
  const first = v128.load8_splat(at);
  return !v128.any_true(v128.or(v128.xor(v128.load(at), first), v128.xor(v128.load(at, 16), first)));
}

/** Counts whole pixels of one byte each. */
export function countBytes(at: usize, end: usize): void {
  hasCounts = true;
  while (at + 8 <= end) {
    if (at + 32 <= end && inline.always(startsRun(at))) {
      increase(counts + <usize>load<u8>(at) * 4, 32);
      at += 32;
      continue;
    }
    for (const stop = min(at + 24, end - 8); at <= stop; at += 8) {
      increase(counts + <usize>load<u8>(at) * 4, 1);
      increase(counts + COUNT_STRIDE + <usize>load<u8>(at, 1) * 4, 1);
      increase(counts + COUNT_STRIDE * 2 + <usize>load<u8>(at, 2) * 4, 1);
      increase(counts + COUNT_STRIDE * 3 + <usize>load<u8>(at, 3) * 4, 1);
      increase(counts + COUNT_STRIDE * 4 + <usize>load<u8>(at, 4) * 4, 1);
      increase(counts + COUNT_STRIDE * 5 + <usize>load<u8>(at, 5) * 4, 1);
      increase(counts + COUNT_STRIDE * 6 + <usize>load<u8>(at, 6) * 4, 1);
      increase(counts + COUNT_STRIDE * 7 + <usize>load<u8>(at, 7) * 4, 1);
    }
  }
  for (let table = counts; at < end; at++, table += COUNT_STRIDE)
    increase(table + <usize>load<u8>(at) * 4, 1);
}

function weigh(table: usize, pixel: usize, amount: v128): void {
  const bin = weighted + table * WEIGHTED_STRIDE + <usize>load<u8>(pixel) * 16;
  v128.store(bin, f64x2.add(v128.load(bin), amount));
}

/** Adds pixels of one byte each. `amount` is that of the first, and changes by `step` with each. */
export function weighBytes(at: usize, end: usize, amount: v128, step: v128): void {
  hasWeighted = true;
  const twoSteps = f64x2.add(step, step);
  const fourSteps = f64x2.add(twoSteps, twoSteps);
  const eightSteps = f64x2.add(fourSteps, fourSteps);
  while (at + 8 <= end) {
    if (at + 32 <= end && inline.always(startsRun(at))) {
      const middle = f64x2.add(amount, f64x2.mul(step, f64x2.splat(15.5)));
      inline.always(weigh(0, at, f64x2.mul(middle, f64x2.splat(32))));
      amount = f64x2.add(amount, f64x2.mul(step, f64x2.splat(32)));
      at += 32;
      continue;
    }
    for (const stop = min(at + 24, end - 8); at <= stop; at += 8) {
      const second = f64x2.add(amount, step);
      const third = f64x2.add(amount, twoSteps);
      const fourth = f64x2.add(second, twoSteps);
      inline.always(weigh(0, at, amount));
      inline.always(weigh(1, at + 1, second));
      inline.always(weigh(2, at + 2, third));
      inline.always(weigh(3, at + 3, fourth));
      inline.always(weigh(4, at + 4, f64x2.add(amount, fourSteps)));
      inline.always(weigh(5, at + 5, f64x2.add(second, fourSteps)));
      inline.always(weigh(6, at + 6, f64x2.add(third, fourSteps)));
      inline.always(weigh(7, at + 7, f64x2.add(fourth, fourSteps)));
      amount = f64x2.add(amount, eightSteps);
    }
  }
  for (let table: usize = 0; at < end; at++, table++, amount = f64x2.add(amount, step))
    inline.always(weigh(table, at, amount));
}

function gatherCounts(): void {
  const zero = i32x4.splat(0);
  for (let offset: usize = 0; offset < 1024; offset += 16) {
    let sum = zero;
    for (let table: usize = 0; table < 8; table++)
      sum = i32x4.add(sum, v128.load(counts + table * COUNT_STRIDE + offset));
    if (!v128.any_true(sum)) continue;
    v128.store(counts + offset, sum);
    for (let lane: usize = 0; lane < 4; lane++) {
      const count = load<u32>(counts + offset + lane * 4);
      if (count != 0) addToBin(offset / 4 + lane, f64x2(<f64>count, 0));
    }
    for (let table: usize = 0; table < 8; table++) v128.store(counts + table * COUNT_STRIDE + offset, zero);
  }
}

function gatherWeighted(): void {
  for (let code: usize = 0; code < 256; code++) {
    const bin = weighted + code * 16;
    let sum = v128.load(bin);
    for (let table: usize = 1; table < 8; table++)
      sum = f64x2.add(sum, v128.load(bin + table * WEIGHTED_STRIDE));
    if (f64x2.extract_lane(sum, 0) == 0) continue;
    addToBin(code, sum);
    for (let table: usize = 0; table < 8; table++) v128.store(bin + table * WEIGHTED_STRIDE, f64x2.splat(0));
  }
}

/** Completes `bins`, and returns the length of `filledCodes`. The caller then empties those bins. */
export function closeBins(): usize {
  if (hasCounts) gatherCounts();
  if (hasWeighted) gatherWeighted();
  hasCounts = false;
  hasWeighted = false;
  const count = filled;
  filled = 0;
  return count;
}
