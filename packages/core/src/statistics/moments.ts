/** The sum, with Neumaier's compensation for rounding. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  let lost = 0;
  for (let i = 0; i < values.length; i++) {
    const next = total + values[i];
    lost += Math.abs(total) >= Math.abs(values[i]) ? total - next + values[i] : values[i] - next + total;
    total = next;
  }
  return total + lost;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The sample ratio Σ y / Σ x: 2 for y of 1 and 7 and x of 1 and 3, whose own ratios average 1.67. */
export function ratioOfSums(y: ArrayLike<number>, x: ArrayLike<number>): number {
  return sum(y) / sum(x);
}

/** The middle value, or the mean of the two middle ones: 2.5 for 1, 2, 3 and 9. NaN for none. */
export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The sample covariance, with divisor n − 1, summed about the means. NaN for fewer than two values. */
export function sampleCovariance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (a.length < 2) return Number.NaN;
  const meanA = mean(a);
  const meanB = a === b ? meanA : mean(b);
  let products = 0;
  for (let i = 0; i < a.length; i++) products += (a[i] - meanA) * (b[i] - meanB);
  return products / (a.length - 1);
}

export function sampleVariance(values: ArrayLike<number>): number {
  return sampleCovariance(values, values);
}

/** With divisor n − 1: 2 for 1, 3 and 5. */
export function sampleStandardDeviation(values: ArrayLike<number>): number {
  return Math.sqrt(sampleVariance(values));
}

/** The value, or `null` if it could not be computed. Inside the statistics that is NaN; results say `null`. */
export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** Whether no value is below zero, as with areas and counts. */
export function isAmount(values: ArrayLike<number>): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] < 0) return false;
  return true;
}
