import { criticalValue, sum } from "../statistics/index.ts";

/** A sample's estimate of a total, by its design alone. */
export interface SampledTotal {
  estimate: number;
  variance: number;
  degreesOfFreedom: number;
}

/**
 * Whether the known total of an auxiliary lies outside the 99.9% interval from its sampled `values`: it is then
 * most often in other units, or of another region. Below 10 degrees of freedom that interval would hold almost
 * anything, so the 99% one is used.
 */
export function contradictsSample(
  total: number,
  values: Float64Array,
  { estimate, variance, degreesOfFreedom }: SampledTotal,
): boolean {
  const se = Math.sqrt(variance);
  const margin = se === 0 ? 0 : se * criticalValue(degreesOfFreedom < 10 ? 0.99 : 0.999, degreesOfFreedom);
  // An amount's lower limit is on the log scale, so that it stays above zero, and is at least what was sampled.
  const isAmount = estimate > 0 && values.every((value) => value >= 0);
  const lower = isAmount
    ? Math.max(sum(values), estimate * Math.exp(-margin / estimate) || 0)
    : estimate - margin;
  const rounding = 1e-6 * Math.abs(total);
  return total < lower - rounding || total > estimate + margin + rounding;
}
