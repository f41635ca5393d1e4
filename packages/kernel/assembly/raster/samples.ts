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

function accumulate<T>(row: usize, rowBytes: usize, samples: usize): void {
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
    for (let byte: usize = 0; byte < bytes; byte++) {
      const plane = copy + (bytes - 1 - byte) * count;
      for (let i: usize = 0; i < count; i++) store<u8>(row + i * bytes + byte, load<u8>(plane + i));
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
