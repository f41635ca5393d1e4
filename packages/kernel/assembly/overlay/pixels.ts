/** Moves pixels between the rectangles of an overlay. */
import { firstSpanOf, spanAt } from "../raster/spans";

export function copyRows(
  from: usize,
  fromStride: usize,
  to: usize,
  toStride: usize,
  size: usize,
  rows: i32,
): void {
  if (fromStride == size && toStride == size) {
    memory.copy(to, from, size * rows);
    return;
  }
  for (; rows > 0; rows--, from += fromStride, to += toStride) {
    // Rows are short, and `memory.copy` is a call out of the module.
    let at: usize = 0;
    for (; at + 32 <= size; at += 32) {
      v128.store(to + at, v128.load(from + at));
      v128.store(to + at, v128.load(from + at, 16), 16);
    }
    for (; at < size; at++) store<u8>(to + at, load<u8>(from + at));
  }
}

/** Writes each byte plus one as u16. */
export function widenBytes(from: usize, count: usize, to: usize): void {
  const one = i16x8.splat(1);
  for (let at: usize = 0; at < count; at += 8)
    v128.store(to + 2 * at, i16x8.add(v128.load8x8_u(from + at), one));
}

/** Rewrites u16 that are below 256 as bytes, in place. */
export function narrowCodes(codes: usize, count: usize): void {
  for (let at: usize = 0; at < count; at += 16)
    v128.store(codes + at, i8x16.narrow_i16x8_u(v128.load(codes + 2 * at), v128.load(codes + 2 * at, 16)));
}

function entryOf(code: usize, byte: usize, table: usize): u64 {
  return load<u16>(table + (((<usize>load<u16>(code)) << 9) | ((<usize>load<u8>(byte)) << 1)));
}

/**
 * From pixel `at` on, replaces each u16 code by the table's entry for it and the pixel's byte. It stops at an entry
 * of 0, and returns that pixel, or else `count`.
 */
export function lookUpPairs(codes: usize, bytes: usize, at: usize, count: usize, table: usize): usize {
  for (; at + 4 <= count; at += 4) {
    const own = codes + 2 * at;
    const a = inline.always(entryOf(own, bytes + at, table));
    const b = inline.always(entryOf(own + 2, bytes + at + 1, table));
    const c = inline.always(entryOf(own + 4, bytes + at + 2, table));
    const d = inline.always(entryOf(own + 6, bytes + at + 3, table));
    if (a * b * c * d == 0) break;
    store<u64>(own, a | (b << 16) | (c << 32) | (d << 48));
  }
  for (; at < count; at++) {
    const code = entryOf(codes + 2 * at, bytes + at, table);
    if (code == 0) return at;
    store<u16>(codes + 2 * at, code);
  }
  return count;
}

function copyCodes<T>(from: usize, to: usize, size: usize, highest: u32): void {
  const limit = v128.splat<T>(<T>highest);
  let at: usize = 0;
  for (; at + 16 <= size; at += 16) {
    const codes = v128.load(from + at);
    v128.store(to + at, v128.and(codes, v128.le<T>(codes, limit)));
  }
  for (; at < size; at += sizeof<T>()) {
    const code = <u32>load<T>(from + at);
    store<T>(to + at, code <= highest ? code : 0);
  }
}

/**
 * Copies the codes that lie in a window's spans, with 0 for those above `highest`. `from` and `to` are where column 0
 * of row 0 would lie. Call it before the window is counted, which takes its spans apart.
 */
export function copySpans(
  window: i32,
  from: usize,
  fromStride: usize,
  to: usize,
  toStride: usize,
  bytes: usize,
  highest: u32,
): void {
  for (let index = firstSpanOf(window); index >= 0; index = spanAt(index).next) {
    const span = spanAt(index);
    const source = from + span.row * fromStride + span.from * bytes;
    const target = to + span.row * toStride + span.from * bytes;
    const size = (span.to - span.from) * bytes;
    if (bytes == 1) copyCodes<u8>(source, target, size, highest);
    else copyCodes<u16>(source, target, size, highest);
  }
}
