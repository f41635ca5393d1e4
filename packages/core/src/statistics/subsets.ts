/** The binomial coefficient: exact while it is below 2⁵³ / count, and Infinity once it overflows. */
export function choose(size: number, count: number): number {
  if (count < 0 || count > size) return 0;
  let ways = 1;
  for (let i = 0; i < Math.min(count, size - count) && ways < Infinity; i++) {
    ways = Math.round((ways * (size - i)) / (i + 1));
  }
  return ways;
}

/** Every set of `count` of the numbers 0 to size − 1, ascending. The same array is yielded each time. */
export function* subsets(size: number, count: number): Generator<Int32Array> {
  if (count > size) return;
  const chosen = Int32Array.from({ length: count }, (_, i) => i);
  for (;;) {
    yield chosen;
    let i = count - 1;
    while (i >= 0 && chosen[i] === size - count + i) i--;
    if (i < 0) return;
    chosen[i]++;
    for (let j = i + 1; j < count; j++) chosen[j] = chosen[j - 1] + 1;
  }
}
