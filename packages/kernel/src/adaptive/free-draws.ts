/**
 * The draws that differ among compatible initial samples, and the groups in which they may fall.
 * A group of size 1 is an edge unit. A larger one is a network, with one certain draw that is not counted here.
 */
export interface FreeDraws {
  sizes: readonly number[];
  draws: number;
}

/** The most free draws that a group can take. */
export function roomOf(size: number): number {
  return size === 1 ? 1 : size - 1;
}

export function totalRoom({ sizes }: FreeDraws): number {
  return sizes.reduce((room, size) => room + roomOf(size), 0);
}

/** The number of ways to share the draws among the groups, or Infinity if it is above `most`. */
export function countPatterns(free: FreeDraws, most: number): number {
  // The counts rise to the middle and fall symmetrically, so none on the way to the nearer end is larger.
  const draws = Math.min(free.draws, totalRoom(free) - free.draws);
  const ways: number[] = new Array(draws + 1).fill(0);
  ways[0] = 1;
  for (const size of free.sizes) {
    const past = roomOf(size) + 1;
    for (let i = draws; i >= past; i--) ways[i] -= ways[i - past];
    for (let i = 1; i <= draws; i++) {
      ways[i] += ways[i - 1];
      if (ways[i] > most) return Infinity;
    }
  }
  return ways[draws];
}

/** The range of a ratio's denominator, fixed + Σx, over the compatible samples. */
export interface Denominators {
  fixed: number;
  smallest: number;
  largest: number;
  /** The largest x in the sample whose denominator is smallest. */
  pivot: number;
}

export function denominatorsOf(
  { sizes, draws }: FreeDraws,
  x: readonly number[],
  fixed: number,
): Denominators {
  const order = sizes.map((_, group) => group).sort((a, b) => x[a] - x[b]);
  const fill = (): { total: number; last: number } => {
    let total = 0;
    let last = x[order[0]] ?? 0;
    for (let i = 0, left = draws; left > 0; i++) {
      const taken = Math.min(left, roomOf(sizes[order[i]]));
      last = x[order[i]];
      total += taken * last;
      left -= taken;
    }
    return { total, last };
  };
  const lowest = fill();
  order.reverse();
  return { fixed, smallest: fixed + lowest.total, largest: fixed + fill().total, pivot: lowest.last };
}
