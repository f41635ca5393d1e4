/**
 * Shares `total` places in proportion to positive `weights`, giving each at least one and at most `most`
 * (Huntington and Hill's equal proportions, which minimizes Σ weight² / places). Ties go to the earlier.
 * Where the bounds do not allow the total, the bounds win.
 */
export function apportion(total: number, weights: readonly number[], most: readonly number[]): number[] {
  const claimOf = (i: number, held: number): number => weights[i] ** 2 / (held * (held + 1));
  const claims = new Float64Array(most.reduce((count, places) => count + places - 1, 0));
  let at = 0;
  for (let i = 0; i < weights.length; i++) {
    for (let held = 1; held < most[i]; held++) claims[at++] = claimOf(i, held);
  }
  const places = weights.map(() => 1);
  let left = Math.min(total - weights.length, claims.length);
  if (left <= 0) return places;
  const weakest = claims.sort()[claims.length - left];
  for (let i = 0; i < weights.length; i++) {
    for (; places[i] < most[i] && claimOf(i, places[i]) > weakest; left--) places[i]++;
  }
  for (let i = 0; i < weights.length && left > 0; i++) {
    if (places[i] === most[i] || claimOf(i, places[i]) !== weakest) continue;
    places[i]++;
    left--;
  }
  return places;
}
