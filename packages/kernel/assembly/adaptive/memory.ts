// Each call takes its arrays from the same start, so memory never grows past the largest call.
let top: usize = 0;

/** Forgets the last call's arrays, and returns the place for this call's input and output. */
export function begin(doubles: i32): usize {
  top = (__heap_base + 15) & ~15;
  return take(doubles);
}

/** A new array of zeros. */
export function take(doubles: i32): usize {
  const start = top;
  const end = u64(start) + ((u64(doubles) * 8 + 15) & ~15);
  const lacking = i32(end >> 16) + 1 - memory.size();
  if (lacking > 0 && memory.grow(lacking) < 0) unreachable();
  top = usize(end);
  memory.fill(start, 0, top - start);
  return start;
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(array + (usize(index) << 3));
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + (usize(index) << 3), value);
}

export function add(array: usize, index: i32, value: f64): void {
  set(array, index, get(array, index) + value);
}

export function getWhole(array: usize, index: i32): i32 {
  return i32(get(array, index));
}
