import type { Random } from "../statistics/index.ts";
import type { PlaceTree } from "./place-tree.ts";

/**
 * Like `stratifiedSampler`, but spread over the ground by the local pivotal method (LPM2 of Grafström, Lundström
 * and Schelin 2012). A unit taken at random and its nearest undecided neighbour contest their chances, until one
 * of them is in the sample or out of it. Chances are whole multiples of 1/N, so sizes and chances are exact.
 */
export function balancedSampler(
  trees: readonly PlaceTree[],
  sampleSizes: ArrayLike<number>,
  random: Random,
): () => Int32Array {
  const sample = new Int32Array(trees.reduce((total, _, stratum) => total + sampleSizes[stratum], 0));
  const largest = trees.reduce((most, { units }) => Math.max(most, units.length), 0);
  const [chances, undecided, slots] = [0, 1, 2].map(() => new Int32Array(largest));

  const drawStratum = (tree: PlaceTree, count: number, start: number): void => {
    const certain = tree.units.length;
    let left = certain;
    let at = start;
    tree.putAllBack();
    chances.fill(count, 0, certain);
    for (let point = 0; point < certain; point++) undecided[point] = slots[point] = point;
    const settle = (point: number, chance: number): void => {
      chances[point] = chance;
      if (chance > 0 && chance < certain) return;
      if (chance > 0) sample[at++] = tree.units[point];
      tree.remove(point);
      const last = undecided[--left];
      undecided[slots[point]] = last;
      slots[last] = slots[point];
    };
    while (left > 0) {
      const first = undecided[random.below(left)];
      const second = tree.nearest(first);
      const together = chances[first] + chances[second];
      const high = Math.min(together, certain);
      const low = together - high;
      const firstWins = random.below(high - low) < chances[first] - low;
      settle(first, firstWins ? high : low);
      settle(second, firstWins ? low : high);
    }
  };

  return () => {
    for (let stratum = 0, start = 0; stratum < trees.length; start += sampleSizes[stratum++]) {
      const tree = trees[stratum];
      if (sampleSizes[stratum] === tree.units.length) sample.set(tree.units, start);
      else if (sampleSizes[stratum] > 0) drawStratum(tree, sampleSizes[stratum], start);
    }
    return sample;
  };
}
