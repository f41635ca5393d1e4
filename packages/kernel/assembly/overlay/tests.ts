/** Tests `count` pixels, a multiple of 64, and writes the answers as a plane. Pixels are bytes, or f64 with NaN for no data. */

function bitsInRange(pixels: v128, first: v128, span: v128): u64 {
  return <u64>i8x16.bitmask(i8x16.le_u(i8x16.sub(pixels, first), span));
}

/** Whether each is one of `first`, `first` + 1, … `first` + `span`, where 0 follows 255. */
export function bytesInRange(from: usize, count: usize, first: i32, span: i32, to: usize): void {
  const firsts = i8x16.splat(<i8>first);
  const spans = i8x16.splat(<i8>span);
  for (const end = from + count; from < end; from += 64, to += 8) {
    const a = inline.always(bitsInRange(v128.load(from), firsts, spans));
    const b = inline.always(bitsInRange(v128.load(from, 16), firsts, spans));
    const c = inline.always(bitsInRange(v128.load(from, 32), firsts, spans));
    const d = inline.always(bitsInRange(v128.load(from, 48), firsts, spans));
    store<u64>(to, a | (b << 16) | (c << 32) | (d << 48));
  }
}

/** `set` has a bit for each of the 256 bytes. */
export function bytesInSet(from: usize, count: usize, set: usize, to: usize): void {
  const low = v128.load(set);
  const high = v128.load(set, 16);
  const powers = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const sixteen = i8x16.splat(16);
  const seven = i8x16.splat(7);
  for (const end = from + count; from < end; from += 16, to += 2) {
    const pixels = v128.load(from);
    const place = i8x16.shr_u(pixels, 3);
    const held = v128.or(i8x16.swizzle(low, place), i8x16.swizzle(high, i8x16.sub(place, sixteen)));
    const bit = i8x16.swizzle(powers, v128.and(pixels, seven));
    store<u16>(to, i8x16.bitmask(i8x16.eq(v128.and(held, bit), bit)));
  }
}

/** Whether each of `first` is less than that of `second`, or else equal to it. */
export function compareBytes(first: usize, second: usize, count: usize, isLess: bool, to: usize): void {
  for (let at: usize = 0; at < count; at += 16, to += 2) {
    const a = v128.load(first + at);
    const b = v128.load(second + at);
    store<u16>(to, i8x16.bitmask(isLess ? i8x16.lt_u(a, b) : i8x16.eq(a, b)));
  }
}

/** Adds those from `least` to `most` to what the plane holds. */
export function addValuesInRange(from: usize, count: usize, least: f64, most: f64, to: usize): void {
  const low = f64x2.splat(least);
  const high = f64x2.splat(most);
  for (const end = from + count * 8; from < end; to++) {
    let bits = 0;
    for (let lane = 0; lane < 8; lane += 2, from += 16) {
      const values = v128.load(from);
      bits |= i64x2.bitmask(v128.and(f64x2.ge(values, low), f64x2.le(values, high))) << lane;
    }
    store<u8>(to, load<u8>(to) | bits);
  }
}

export function compareValues(first: usize, second: usize, count: usize, isLess: bool, to: usize): void {
  for (let at: usize = 0; at < count * 8; to++) {
    let bits = 0;
    for (let lane = 0; lane < 8; lane += 2, at += 16) {
      const a = v128.load(first + at);
      const b = v128.load(second + at);
      bits |= i64x2.bitmask(isLess ? f64x2.lt(a, b) : f64x2.eq(a, b)) << lane;
    }
    store<u8>(to, bits);
  }
}
