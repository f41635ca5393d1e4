/** The values at some positions. */
export function valuesAt(values: ArrayLike<number>, positions: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(positions.length);
  for (let i = 0; i < picked.length; i++) picked[i] = values[positions[i]];
  return picked;
}

/** The sum of `value` over the items of each group. */
export function sumBy(groups: Int32Array, groupCount: number, value: (item: number) => number): Float64Array {
  const sums = new Float64Array(groupCount);
  for (let item = 0; item < groups.length; item++) sums[groups[item]] += value(item);
  return sums;
}
