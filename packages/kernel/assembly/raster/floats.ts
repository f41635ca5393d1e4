/** WebAssembly's own `min`, `max` and casts allow for NaN and overflow, with branches that the sweeps cannot afford. */

export function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

/** A whole number within ±2³¹, as an integer. Adding 1.5 × 2⁵² leaves it in the lowest bits. */
export function integerOf(whole: f64): i32 {
  return <i32>reinterpret<u64>(whole + 6755399441055744.0);
}
