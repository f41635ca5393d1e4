// A group of size 1 is an edge unit, drawn or not. A larger one is a network, of which one unit is drawn
// for certain. The free draws are those beyond the certain ones.

/** The most free draws that a group can take. */
export function roomOf(size: f64): i32 {
  return size == 1 ? 1 : i32(size) - 1;
}

/** The ways to place `taken + 1` free draws in a group, over the ways to place `taken`. */
export function waysStep(size: f64, taken: i32): f64 {
  return size == 1 ? 1 : (size - 1 - taken) / (taken + 2);
}
