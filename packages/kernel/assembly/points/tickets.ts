// biome-ignore-all lint/correctness/noPrecisionLoss: these literals are 64-bit integers.
/**
 * Each pixel's random number, from the seed and its column and row alone. A seed keeps its draw in every release,
 * so nothing here may change. The leading byte comes from a hash of its own, which serves 16 pixels at once.
 */

/** The finalizer of SplitMix64 (Steele, Lea and Flood 2014). */
function mix(bits: u64): u64 {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

export function keyOfRow(seed: u32, row: i32): u64 {
  return mix((((<u64>seed) << 32) | <u64>(<u32>row)) + 0x9e3779b97f4a7c15);
}

/** What the counters of 16 pixels gain on those of the 16 before them: 4 × 0x9e3779b1. */
export const COUNTER_STEP: i32 = 0x78dde6c4;

/** The counters of 16 pixels of a row, from a column that is a multiple of 16. */
export function countersAt(rowKey: u64, column: i32): v128 {
  const groups = i32x4.add(i32x4.splat(column >> 2), i32x4(0, 1, 2, 3));
  return i32x4.add(i32x4.mul(groups, i32x4.splat(0x9e3779b1)), i32x4.splat(<i32>rowKey));
}

/** The leading bytes of the pixels that have these counters. `high` holds the upper half of their row's key. */
export function leadingBytes(bits: v128, high: v128): v128 {
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), i32x4.splat(0x21f0aaad));
  bits = v128.xor(bits, high);
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(0x735a2d97));
  return v128.xor(bits, i32x4.shr_u(bits, 15));
}

/** A pixel's number in [0, 1): its leading byte, and 45 more bits. */
export function numberOf(rowKey: u64, column: i32, leading: u32): f64 {
  const rest = mix(rowKey + <u64>(column + 1) * 0x9e3779b97f4a7c15) >> 19;
  return <f64>(<i64>(((<u64>leading) << 45) | rest)) / 9007199254740992.0;
}
