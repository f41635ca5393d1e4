/** Gives each pixel value a 16-bit code, so that samples of any type share one histogram. Code 0 is no data. */
import { hashOf } from "./hash";
import { Region } from "./region";

export const MOST_CODES = 65536;
const SLOT_BITS = 17;

const values = new Region();
const slots = new Region();
let codes = 0;

/** The address of each code's value, as f64. After a failed `encodeClasses`, the first is the value at fault. */
export function classValues(): usize {
  return values.start;
}

export function resetClasses(): void {
  if (codes > 1) memory.fill(slots.start, 0, 2 << SLOT_BITS);
  values.reserve(MOST_CODES * 8);
  slots.reserve(2 << SLOT_BITS);
  store<f64>(values.start, NaN);
  codes = 1;
}

export function isNodata(value: f64, nodata: usize, nodataEnd: usize): bool {
  for (; nodata < nodataEnd; nodata += 8) if (load<f64>(nodata) == value) return true;
  return F64.isNaN(value);
}

/** The code of a value, −1 if it cannot be a class, or −2 if the codes have run out. */
function codeOf(value: f64, nodata: usize, nodataEnd: usize): i32 {
  if (isNodata(value, nodata, nodataEnd)) return 0;
  if (floor(value) != value || abs(value) > F64.MAX_SAFE_INTEGER) {
    store<f64>(values.start, value);
    return -1;
  }
  let slot = <u32>(hashOf(<u64>(<i64>value)) >> (64 - SLOT_BITS));
  for (; ; slot = (slot + 1) & ((1 << SLOT_BITS) - 1)) {
    const code = <i32>load<u16>(slots.start + slot * 2);
    if (code == 0) break;
    if (load<f64>(values.start + code * 8) == value) return code;
  }
  if (codes == MOST_CODES) return -2;
  store<u16>(slots.start + slot * 2, codes);
  store<f64>(values.start + codes * 8, value + 0);
  return codes++;
}

function encodeRow<T>(
  from: usize,
  mask: usize,
  to: usize,
  width: usize,
  nodata: usize,
  nodataEnd: usize,
): i32 {
  let last: f64 = NaN;
  let code = 0;
  for (let i: usize = 0; i < width; i++) {
    if (load<u16>(to + i * 2) != 0 || (mask != 0 && load<u8>(mask + i) == 0)) continue;
    const value = <f64>load<T>(from + i * sizeof<T>());
    if (value != last) {
      last = value;
      code = codeOf(value, nodata, nodataEnd);
      if (code < 0) return code;
    }
    store<u16>(to + i * 2, code);
  }
  return 0;
}

/**
 * Writes the codes of a rectangle of samples wherever `to` still holds 0 and `mask`, if given, does not.
 * `type` is 10 times TIFF's SampleFormat plus the bytes in a sample. Returns 0, or the failure of `codeOf`.
 */
export function encodeClasses(
  from: usize,
  stride: usize,
  type: i32,
  mask: usize,
  to: usize,
  width: usize,
  rows: i32,
  nodata: usize,
  nodataCount: usize,
): i32 {
  const end = nodata + nodataCount * 8;
  let status = 0;
  for (; rows > 0 && status == 0; rows--, from += stride, to += width * 2) {
    if (type == 11) status = encodeRow<u8>(from, mask, to, width, nodata, end);
    else if (type == 12) status = encodeRow<u16>(from, mask, to, width, nodata, end);
    else if (type == 14) status = encodeRow<u32>(from, mask, to, width, nodata, end);
    else if (type == 18) status = encodeRow<u64>(from, mask, to, width, nodata, end);
    else if (type == 21) status = encodeRow<i8>(from, mask, to, width, nodata, end);
    else if (type == 22) status = encodeRow<i16>(from, mask, to, width, nodata, end);
    else if (type == 24) status = encodeRow<i32>(from, mask, to, width, nodata, end);
    else if (type == 28) status = encodeRow<i64>(from, mask, to, width, nodata, end);
    else if (type == 34) status = encodeRow<f32>(from, mask, to, width, nodata, end);
    else status = encodeRow<f64>(from, mask, to, width, nodata, end);
    if (mask != 0) mask += width;
  }
  return status;
}

/** Writes one byte a pixel to `mask`: 0 where the sample of `bytes` bytes is 0, and 1 elsewhere. */
export function readMask(
  from: usize,
  stride: usize,
  bytes: usize,
  mask: usize,
  width: usize,
  rows: i32,
): void {
  const unused = <u64>(64 - bytes * 8);
  for (; rows > 0; rows--, from += stride, mask += width) {
    for (let i: usize = 0; i < width; i++) store<u8>(mask + i, load<u64>(from + i * bytes) << unused != 0);
  }
}
