/** A distribution known by its first three cumulants, taken as a shifted gamma in Wilson and Hilferty's form. */
export interface Cumulants {
  mean: number;
  variance: number;
  third: number;
}

/** The standard normal distribution function, by its series about zero. */
function normalBelow(z: number): number {
  if (!(Math.abs(z) < 8)) return Number(z > 0);
  let series = 0;
  for (let term = z, odd = 3; Math.abs(term) > 1e-13; term *= (z * z) / odd, odd += 2) series += term;
  return 0.5 + (series * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
}

/** The chance of a value below `limit`. */
export function chanceBelow({ mean, variance, third }: Cumulants, limit: number): number {
  if (!(variance > 0)) return limit === mean ? 0.5 : Number(limit > mean);
  const score = (limit - mean) / Math.sqrt(variance);
  const skewness = third / (variance * Math.sqrt(variance));
  if (Math.abs(skewness) < 1e-6) return normalBelow(score);
  return normalBelow((6 / skewness) * (Math.cbrt(1 + (skewness * score) / 2) - 1) + skewness / 6);
}

/** Where a rising function reaches `target`, between two ends, by bisection. An end is returned exactly. */
export function solveRising(
  rising: (at: number) => number,
  target: number,
  from: number,
  to: number,
): number {
  let [low, high] = [from, to];
  for (let round = 0; round < 32; round++) {
    const middle = (low + high) / 2;
    if (rising(middle) < target) low = middle;
    else high = middle;
  }
  return low === from ? from : high === to ? to : (low + high) / 2;
}
