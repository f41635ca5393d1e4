import type { Performance } from "../simulation/index.ts";

/** Whether a formula's MSE misses the one over samples by more than a tenth, and by three Monte Carlo errors. */
export function formulaMisses(mse: number, performance: Performance): boolean {
  const { monteCarloError, samples, truth } = performance;
  // A few samples that lie close understate their own error, so it is at least that of normal errors of this MSE.
  const error = monteCarloError ? Math.max(monteCarloError.mse, mse * Math.sqrt(2 / samples)) : 0;
  const noise = 3 * error + (1e-12 * truth) ** 2;
  return Math.abs(performance.mse - mse) > Math.max(0.1 * mse, noise);
}
