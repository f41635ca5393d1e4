/** The two ends of a sample of a raster's values, by which a fill value is told from the rest. */

/** Distinct values from the outermost inward, each with the times that it was met. */
export type Tail = [value: number, count: number][];

export interface Tails {
  low: Tail;
  high: Tail;
}

const kept = 6;

function addTo(tail: Tail, outward: number, value: number, count: number): void {
  if (tail.length === kept && (value - tail[kept - 1][0]) * outward < 0) return;
  const at = tail.findIndex(([known]) => (value - known) * outward >= 0);
  if (tail[at]?.[0] === value) tail[at][1] += count;
  else tail.splice(at < 0 ? tail.length : at, 0, [value, count]);
  if (tail.length > kept) tail.pop();
}

export function addValue({ low, high }: Tails, value: number): void {
  addTo(low, -1, value, 1);
  addTo(high, 1, value, 1);
}

/** The result is the same in whatever order tails are added. */
export function addTails({ low, high }: Tails, other: Tails): void {
  for (const [value, count] of other.low) addTo(low, -1, value, count);
  for (const [value, count] of other.high) addTo(high, 1, value, count);
}
