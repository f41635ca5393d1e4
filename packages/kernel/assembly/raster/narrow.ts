/** Gives the classes of wide samples one-byte codes, where a window has few enough, for the quicker histograms. */
import { isNodata } from "./classes";
import { Region } from "./region";

/** A sample's key is its 16 bits, or for 32 bits its value if that is whole and below these two. */
const NODATA_KEY = 65534;
const ODD_KEY = 65535;
/** In place of a code: the key has not been met. Code 0 is no data. */
const UNKNOWN: u8 = 255;

const codeOfKey = heap.alloc(65536);
const rowKeys = new Region();
let codes = 0;

/** The keys of four samples of 32 bits, as i32. */
function keysOf<T>(samples: v128, nodata: v128): v128 {
  let keys = samples;
  let isMissing = i32x4.eq(samples, nodata);
  if (isFloat<T>()) {
    // Adding 2 ** 23 leaves a small whole number in the low bits.
    const shift = f32x4.splat(8388608);
    const shifted = f32x4.add(samples, shift);
    keys = v128.or(i32x4.sub(shifted, shift), f32x4.ne(f32x4.sub(shifted, shift), samples));
    isMissing = v128.or(isMissing, f32x4.ne(samples, samples));
  }
  keys = i32x4.min_u(v128.or(keys, i32x4.eq(keys, i32x4.splat(NODATA_KEY))), i32x4.splat(ODD_KEY));
  return v128.bitselect(i32x4.splat(NODATA_KEY), keys, isMissing);
}

/** Gives codes to the pixels of a row that have none. Returns false if one cannot be given. */
function addCodes<T>(
  from: usize,
  keys: usize,
  to: usize,
  width: usize,
  nodata: usize,
  end: usize,
  values: usize,
): bool {
  for (let i: usize = 0; i < width; i++) {
    if (load<u8>(to + i) != UNKNOWN) continue;
    const key = <i32>load<u16>(keys + i * 2);
    let code = <i32>load<u8>(codeOfKey + key);
    if (code == UNKNOWN) {
      const value = <f64>load<T>(from + i * sizeof<T>());
      const isOdd = sizeof<T>() == 4 && key == ODD_KEY;
      if (isNodata(value, nodata, end)) code = 0;
      else if (isOdd || codes == UNKNOWN) return false;
      else {
        code = codes++;
        store<f64>(values + code * 8, value + 0);
      }
      if (!isOdd) store<u8>(codeOfKey + key, code);
    }
    store<u8>(to + i, code);
  }
  return true;
}

function translate(keys: usize, to: usize, end: usize): void {
  const table = codeOfKey;
  for (; to < end; to += 8, keys += 16) {
    store<u8>(to, load<u8>(table + load<u16>(keys)));
    store<u8>(to, load<u8>(table + load<u16>(keys, 2)), 1);
    store<u8>(to, load<u8>(table + load<u16>(keys, 4)), 2);
    store<u8>(to, load<u8>(table + load<u16>(keys, 6)), 3);
    store<u8>(to, load<u8>(table + load<u16>(keys, 8)), 4);
    store<u8>(to, load<u8>(table + load<u16>(keys, 10)), 5);
    store<u8>(to, load<u8>(table + load<u16>(keys, 12)), 6);
    store<u8>(to, load<u8>(table + load<u16>(keys, 14)), 7);
  }
}

function hasUnknown(at: usize, end: usize): bool {
  let greatest = i8x16.splat(0);
  for (; at + 16 <= end; at += 16) greatest = i8x16.max_u(greatest, v128.load(at));
  for (; at < end; at++) if (load<u8>(at) == UNKNOWN) return true;
  return !i8x16.all_true(v128.not(greatest));
}

/** The keys of 8 samples, as u16. */
function keysAt<T>(at: usize, missing: v128): v128 {
  if (sizeof<T>() == 2) return v128.load(at);
  const low = inline.always(keysOf<T>(v128.load(at), missing));
  const high = inline.always(keysOf<T>(v128.load(at, 16), missing));
  return i16x8.narrow_i32x4_u(low, high);
}

/**
 * Lets the classes below 255 be their own codes, with 255 for the key `absent`, 16 at a time. Returns false at the
 * first row that holds anything else.
 */
function keepAsCodes<T>(
  from: usize,
  stride: usize,
  to: usize,
  width: usize,
  rows: i32,
  missing: v128,
  absent: i32,
): bool {
  const absents = i16x8.splat(<i16>absent);
  const most = i16x8.splat(255);
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (; rows > 0; rows--, from += stride, to += width) {
    let others = i8x16.splat(0);
    let last = others;
    for (let i: usize = 0; i < width; i += 16) {
      const low = inline.always(keysAt<T>(from + i * sizeof<T>(), missing));
      const high = inline.always(keysAt<T>(from + (i + 8) * sizeof<T>(), missing));
      const bytes = i8x16.narrow_i16x8_u(i16x8.min_u(low, most), i16x8.min_u(high, most));
      v128.store(to + i, bytes);
      others = v128.or(others, last);
      const isAbsent = i8x16.narrow_i16x8_s(i16x8.eq(low, absents), i16x8.eq(high, absents));
      last = v128.andnot(i8x16.eq(bytes, i8x16.splat(-1)), isAbsent);
    }
    // The last 16 may reach beyond the row.
    last = v128.and(last, i8x16.le_s(places, i8x16.splat(<i8>((width - 1) & 15))));
    if (v128.any_true(v128.or(others, last))) return false;
  }
  return true;
}

/** The key that is taken for no data before any is met: 0 if there is none, since 0 is its own code. */
function absentKey<T>(nodata: usize, end: usize): i32 {
  if (sizeof<T>() == 4) return isFloat<T>() || end > nodata ? NODATA_KEY : 0;
  for (; nodata < end; nodata += 8) {
    const value = load<f64>(nodata);
    if (<f64>(<T>value) == value && <u16>(<T>value) >= 255) return <u16>(<T>value);
  }
  return 0;
}

function narrowRows<T>(
  from: usize,
  stride: usize,
  to: usize,
  width: usize,
  rows: i32,
  nodata: usize,
  end: usize,
  values: usize,
): bool {
  const buffer = rowKeys.reserve(width * 2 + 4);
  let missing = f32x4.splat(NaN);
  if (sizeof<T>() == 4 && end > nodata) {
    store<T>(buffer, <T>load<f64>(nodata));
    missing = v128.load32_splat(buffer);
  }
  const absent = absentKey<T>(nodata, end);
  // Whole numbers with no value for no data have no use for its key, which then stands for its own value.
  if (absent == 0) missing = i32x4.splat(NODATA_KEY);
  if (keepAsCodes<T>(from, stride, to, width, rows, missing, absent)) {
    for (let code = 0; code < 256; code++)
      store<f64>(values + code * 8, code == 255 || isNodata(code, nodata, end) ? NaN : <f64>code);
    return true;
  }

  memory.fill(codeOfKey, UNKNOWN, 65536);
  // Infinity is the value of no pixel.
  for (let code = 0; code < 256; code++) store<f64>(values + code * 8, code == 0 ? NaN : Infinity);
  codes = 1;
  if (absent != 0) store<u8>(codeOfKey + absent, 0);
  for (; rows > 0; rows--, from += stride, to += width) {
    const keys = sizeof<T>() == 2 ? from : buffer;
    if (sizeof<T>() == 4)
      for (let i: usize = 0; i < width * 2; i += 16)
        v128.store(keys + i, inline.always(keysAt<T>(from + i * 2, missing)));
    translate(keys, to, to + width);
    if (hasUnknown(to, to + width) && !addCodes<T>(from, keys, to, width, nodata, end, values)) return false;
  }
  return true;
}

/**
 * Writes a byte for each of a rectangle of samples, and the value of each byte to `values` as 256 f64. `type` is as
 * for `encodeClasses`. Returns false if the samples do not suit this, and must be given to that.
 */
export function narrowClasses(
  from: usize,
  stride: usize,
  type: i32,
  to: usize,
  width: usize,
  rows: i32,
  nodata: usize,
  nodataCount: usize,
  values: usize,
): bool {
  const end = nodata + nodataCount * 8;
  if (type == 12) return narrowRows<u16>(from, stride, to, width, rows, nodata, end, values);
  if (type == 22) return narrowRows<i16>(from, stride, to, width, rows, nodata, end, values);
  if (type == 14) return narrowRows<u32>(from, stride, to, width, rows, nodata, end, values);
  if (type == 24) return narrowRows<i32>(from, stride, to, width, rows, nodata, end, values);
  return type == 34 && narrowRows<f32>(from, stride, to, width, rows, nodata, end, values);
}
