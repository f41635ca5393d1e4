/**
 * The weights of the rows that are kept, raised to stand for those dropped from the same class.
 * `lost` is the first row of a class that keeps none, or −1.
 */
export function standInWeights(
  weights: Float64Array,
  classes: readonly string[],
  isKept: readonly boolean[],
): { weights: Float64Array; lost: number } {
  const counts = new Map<string, { listed: number; kept: number }>();
  const countOf = classes.map((key, row) => {
    const count = counts.get(key) ?? { listed: 0, kept: 0 };
    counts.set(key, count);
    count.listed++;
    count.kept += Number(isKept[row]);
    return count;
  });
  return {
    weights: weights
      .map((weight, row) => (weight * countOf[row].listed) / countOf[row].kept)
      .filter((_, row) => isKept[row]),
    lost: countOf.findIndex(({ kept }) => kept === 0),
  };
}
