/** What an interval needs to know of an estimate's error. */
export interface Spread {
  variance: number;
  /** Those that the variance estimate's steadiness warrants. */
  degreesOfFreedom: number;
  /**
   * The estimate's covariance with its variance estimate, over the cube of the standard error. It lies between
   * −1 and 1, and is about 1 / √k when k units, all on the high side, give the whole variance.
   */
  skewness: number;
  /** Those on which the skewness is known, for a design with few parts. By default it is taken as exact. */
  skewnessDegrees?: number;
}

/** An interval's half-width, `margin`, and the `shift` of its centre from the estimate. */
export interface MarginOfError {
  margin: number;
  shift: number;
}

/**
 * On a skewed population a sample whose estimate is too low has too low a variance as well, so Student's interval
 * misses on one side. On that side this one takes the variance at each candidate total from its regression on the
 * estimate, as Wilson's interval does for a proportion. The other limit stays Student's.
 *
 * That score limit lies k + √(t² + k²) standard errors away, where k = c² |skewness| / 2 and c is the quantile on
 * `skewnessDegrees`. With a variance of 4, a skewness of 0.5 and t = c = 1.96, the limits are −3.92 and +6.29.
 */
export function marginOfError(
  { variance, degreesOfFreedom, skewness, skewnessDegrees = Infinity }: Spread,
  critical: (degreesOfFreedom: number) => number,
  isTextbook = false,
): MarginOfError {
  if (variance === 0) return { margin: 0, shift: 0 };
  const se = Math.sqrt(variance);
  const student = critical(degreesOfFreedom);
  if (isTextbook || !skewness) return { margin: se * student, shift: 0 };
  const scoreOffset = (critical(skewnessDegrees) ** 2 * Math.abs(skewness)) / 2;
  const extension = scoreOffset + Math.sqrt(student * student + scoreOffset * scoreOffset) - student;
  return { margin: se * (student + extension / 2), shift: (se * Math.sign(skewness) * extension) / 2 };
}

export function limitsOf(
  estimate: number,
  { margin, shift }: MarginOfError,
): { lower: number; upper: number } {
  return { lower: estimate + shift - margin, upper: estimate + shift + margin };
}

/**
 * The one rule behind the flag `skewed-sample`. Cochran (1977, §2.15) asks for n > 25 G², G being the skewness of the
 * n parts: that is, for an estimate's skewness G / √n of under 0.2. With under 25 parts, chance gives that much to
 * normal ones, so the limit is twice its standard error, 2 √6 / n: 0.245 for 20 parts. It is never above 0.4, at
 * which some six parts on one side give the whole error.
 */
export function failsCochransRule(skewness: number, parts: number): boolean {
  return Math.abs(skewness) > Math.min(0.4, Math.max(0.2, (2 * Math.sqrt(6)) / parts));
}
