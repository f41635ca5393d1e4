import type { Performance } from "../simulation/index.ts";

/** Whether a formula's MSE misses the one over samples by more than a tenth, and by three Monte Carlo errors. */
export function formulaMisses(mse: number, performance: Performance): boolean {
  const noise = 3 * (performance.monteCarloError?.mse ?? 0) + (1e-12 * performance.truth) ** 2;
  return Math.abs(performance.mse - mse) > Math.max(0.1 * mse, noise);
}
