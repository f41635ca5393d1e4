/** Turns samples of any type into f64 values, with NaN for no data. */

/** Two samples as f64. */
function pairAt<T>(at: usize): v128 {
  if (isFloat<T>()) return sizeof<T>() == 8 ? v128.load(at) : f64x2.promote_low_f32x4(v128.load64_zero(at));
  if (sizeof<T>() > 2) return f64x2(<f64>load<T>(at), <f64>load<T>(at + sizeof<T>()));
  if (sizeof<T>() == 2)
    return f64x2.convert_low_i32x4_s(isSigned<T>() ? v128.load16x4_s(at) : v128.load16x4_u(at));
  const shorts = isSigned<T>() ? v128.load8x8_s(at) : v128.load8x8_u(at);
  return f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_s(shorts));
}

let nodata: usize = 0;
let nodataEnd: usize = 0;
let scale: f64 = 1;
let offset: f64 = 0;

/** Says which samples, listed as f64, mean no data, and how the others become values. */
export function describeSamples(list: usize, count: usize, times: f64, plus: f64): void {
  nodata = list;
  nodataEnd = list + count * 8;
  scale = times;
  offset = plus;
}

function convertRow<T>(from: usize, mask: usize, to: usize, width: usize, isUnderlay: bool): bool {
  const times = f64x2.splat(scale);
  const plus = f64x2.splat(offset);
  const infinity = f64x2.splat(Infinity);
  const first = nodata;
  const end = nodataEnd;
  let infinite = i64x2.splat(0);
  for (let i: usize = 0; i < width; i += 2, to += 16) {
    const samples = inline.always(pairAt<T>(from + i * sizeof<T>()));
    // A lane of all ones is NaN.
    let values = f64x2.add(f64x2.mul(samples, times), plus);
    for (let at = first; at < end; at += 8)
      values = v128.or(values, f64x2.eq(samples, v128.load64_splat(at)));
    if (mask != 0)
      values = v128.or(values, i64x2(<i64>load<u8>(mask + i) - 1, <i64>load<u8>(mask + i, 1) - 1));
    if (i + 1 == width) values = f64x2.replace_lane(values, 1, NaN);
    const isInfinite = f64x2.eq(f64x2.abs(values), infinity);
    infinite = v128.or(infinite, isInfinite);
    values = v128.or(values, isInfinite);
    if (isUnderlay) {
      const above = v128.load(to);
      values = v128.bitselect(above, values, f64x2.eq(above, above));
    }
    v128.store(to, values);
  }
  return v128.any_true(infinite);
}

/**
 * Writes the values of a rectangle of samples, in rows of an even length. An underlay fills only the pixels that
 * have no data yet. `type` and `mask` are as for `encodeClasses`. Returns whether a value was infinite, and so left out.
 */
export function convertValues(
  from: usize,
  stride: usize,
  type: i32,
  mask: usize,
  to: usize,
  width: usize,
  rows: i32,
  isUnderlay: bool,
): bool {
  let hasInfinite = false;
  for (; rows > 0; rows--, from += stride, to += ((width + 1) & ~1) * 8) {
    let found: bool;
    if (type == 11) found = convertRow<u8>(from, mask, to, width, isUnderlay);
    else if (type == 12) found = convertRow<u16>(from, mask, to, width, isUnderlay);
    else if (type == 14) found = convertRow<u32>(from, mask, to, width, isUnderlay);
    else if (type == 18) found = convertRow<u64>(from, mask, to, width, isUnderlay);
    else if (type == 21) found = convertRow<i8>(from, mask, to, width, isUnderlay);
    else if (type == 22) found = convertRow<i16>(from, mask, to, width, isUnderlay);
    else if (type == 24) found = convertRow<i32>(from, mask, to, width, isUnderlay);
    else if (type == 28) found = convertRow<i64>(from, mask, to, width, isUnderlay);
    else if (type == 34) found = convertRow<f32>(from, mask, to, width, isUnderlay);
    else found = convertRow<f64>(from, mask, to, width, isUnderlay);
    if (found) hasInfinite = true;
    if (mask != 0) mask += width;
  }
  return hasInfinite;
}
