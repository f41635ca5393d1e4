import { Region } from "./region";

const rowCopy = new Region();

/** Reverses each group of `bytes` bytes, which turns big-endian samples into little-endian ones. */
export function swapBytes(start: usize, size: usize, bytes: usize): void {
  for (const end = start + size; start < end; start += bytes) {
    for (let low = start, high = start + bytes - 1; low < high; low++, high--) {
      const byte = load<u8>(low);
      store<u8>(low, load<u8>(high));
      store<u8>(high, byte);
    }
  }
}

/** Each lane becomes the sum of those up to it. */
function runningSums<T>(lanes: v128): v128 {
  const zero = i8x16.splat(0);
  if (sizeof<T>() == 1)
    lanes = v128.add<T>(
      lanes,
      i8x16.shuffle(zero, lanes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30),
    );
  if (sizeof<T>() <= 2) lanes = v128.add<T>(lanes, i16x8.shuffle(zero, lanes, 7, 8, 9, 10, 11, 12, 13, 14));
  if (sizeof<T>() <= 4) lanes = v128.add<T>(lanes, i32x4.shuffle(zero, lanes, 3, 4, 5, 6));
  return v128.add<T>(lanes, i64x2.shuffle(zero, lanes, 1, 2));
}

function accumulateOneBand<T>(at: usize, end: usize): void {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const lastLane = v128.or(places, i8x16.splat(<i8>(16 - sizeof<T>())));
  let carry = i8x16.splat(0);
  for (; at + 16 <= end; at += 16) {
    const sums = inline.always(runningSums<T>(v128.load(at)));
    v128.store(at, v128.add<T>(sums, carry));
    carry = v128.add<T>(carry, i8x16.swizzle(sums, lastLane));
  }
  for (let sum = v128.extract_lane<T>(carry, 0); at < end; at += sizeof<T>()) {
    sum = <T>(sum + load<T>(at));
    store<T>(at, sum);
  }
}

function accumulate<T>(row: usize, rowBytes: usize, samples: usize): void {
  if (samples == 1) {
    accumulateOneBand<T>(row, row + rowBytes);
    return;
  }
  const step = samples * sizeof<T>();
  for (let first = row; first < row + step; first += sizeof<T>()) {
    let sum = load<T>(first);
    for (let at = first + step; at < row + rowBytes; at += step) {
      sum = <T>(sum + load<T>(at));
      store<T>(at, sum);
    }
  }
}

/** Undoes predictor 2 (TIFF 6.0, section 14) on little-endian pixels of `samples` samples of `bytes` bytes. */
export function undoDifferences(row: usize, rows: i32, rowBytes: usize, samples: usize, bytes: usize): void {
  for (; rows > 0; rows--, row += rowBytes) {
    if (bytes == 1) accumulate<u8>(row, rowBytes, samples);
    else if (bytes == 2) accumulate<u16>(row, rowBytes, samples);
    else if (bytes == 4) accumulate<u32>(row, rowBytes, samples);
    else accumulate<u64>(row, rowBytes, samples);
  }
}

/** Joins four planes of `count` bytes into samples, 16 at a time, and returns how many it has joined. */
function joinFourPlanes(planes: usize, count: usize, to: usize): usize {
  let done: usize = 0;
  for (; done + 16 <= count; done += 16, planes += 16, to += 64) {
    const low = v128.load(planes + count * 3);
    const second = v128.load(planes + count * 2);
    const third = v128.load(planes + count);
    const high = v128.load(planes);
    storeJoined(to, earlyPairs(low, second), earlyPairs(third, high));
    storeJoined(to + 32, latePairs(low, second), latePairs(third, high));
  }
  return done;
}

function earlyPairs(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function latePairs(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

function storeJoined(to: usize, lows: v128, highs: v128): void {
  v128.store(to, i16x8.shuffle(lows, highs, 0, 8, 1, 9, 2, 10, 3, 11));
  v128.store(to, i16x8.shuffle(lows, highs, 4, 12, 5, 13, 6, 14, 7, 15), 16);
}

/** Undoes predictor 3 (Adobe's TIFF Technical Note 3), which stores a row's most significant bytes first. */
export function undoFloatDifferences(
  row: usize,
  rows: i32,
  rowBytes: usize,
  samples: usize,
  bytes: usize,
): void {
  const copy = rowCopy.reserve(rowBytes);
  const count = rowBytes / bytes;
  for (; rows > 0; rows--, row += rowBytes) {
    accumulate<u8>(row, rowBytes, samples);
    memory.copy(copy, row, rowBytes);
    const joined = bytes == 4 ? joinFourPlanes(copy, count, row) : 0;
    for (let byte: usize = 0; byte < bytes; byte++) {
      const plane = copy + (bytes - 1 - byte) * count;
      for (let i = joined; i < count; i++) store<u8>(row + i * bytes + byte, load<u8>(plane + i));
    }
  }
}

/**
 * Copies a rectangle of one band to samples of `bytes` bytes each. In each row of the source, samples of `bits`
 * bits start at `firstBit` and every `stepBits` after it. Those that are not whole bytes have their high bit first.
 */
export function copySamples(
  from: usize,
  fromStride: usize,
  firstBit: u32,
  stepBits: u32,
  bits: u32,
  isSigned: bool,
  to: usize,
  toStride: usize,
  bytes: usize,
  width: usize,
  rows: i32,
): void {
  for (; rows > 0; rows--, from += fromStride, to += toStride) {
    if (stepBits == bits && bits == bytes * 8) {
      memory.copy(to, from + (firstBit >> 3), width * bytes);
      continue;
    }
    let position = <u64>firstBit;
    for (let out = to; out < to + width * bytes; out += bytes, position += stepBits) {
      let sample = load<u64>(from + <usize>(position >> 3));
      if (bits & 7) sample = bswap<u64>(sample) << (position & 7);
      else sample <<= 64 - bits;
      sample = isSigned ? <u64>(<i64>sample >> (64 - bits)) : sample >> (64 - bits);
      if (bytes == 1) store<u8>(out, <u8>sample);
      else if (bytes == 2) store<u16>(out, <u16>sample);
      else if (bytes == 4) store<u32>(out, <u32>sample);
      else store<u64>(out, sample);
    }
  }
}
