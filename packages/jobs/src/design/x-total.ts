import { formatNumber, formatToError, quote, type Warn } from "@areaframe/base";
import { criticalValue, finiteOrNull, sum } from "@areaframe/core/statistics";

/** An auxiliary's known total, beside the sample's estimate of it. */
export type AuxiliaryDetails = { total: number; estimate: number; se: number | null };

export const xTotalFlags: Record<string, string> = {
  "x-total-mismatch":
    "The auxiliary's known total is far from what the sample suggests, and this estimate rests on it.",
};

/**
 * Sets the known total of an auxiliary against the sample's estimate, and warns if it lies outside the 99.9%
 * interval: it is then most often in other units, or of another region. Below 10 degrees of freedom that interval
 * would hold almost anything, so the 99% one is used.
 */
export function checkXTotal(
  { name, values, total }: { name: string; values: Float64Array; total: number },
  { estimate, variance, degreesOfFreedom }: { estimate: number; variance: number; degreesOfFreedom: number },
  warn: Warn,
): { auxiliary: AuxiliaryDetails; isMismatch: boolean } {
  const se = Math.sqrt(variance);
  const margin = se === 0 ? 0 : se * criticalValue(degreesOfFreedom < 10 ? 0.99 : 0.999, degreesOfFreedom);
  // An amount's lower limit is on the log scale, so that it stays above zero, and is at least what was sampled.
  const isAmount = estimate > 0 && values.every((value) => value >= 0);
  const lower = isAmount
    ? Math.max(sum(values), estimate * Math.exp(-margin / estimate) || 0)
    : estimate - margin;
  const rounding = 1e-6 * Math.abs(total);
  const isMismatch = total < lower - rounding || total > estimate + margin + rounding;
  if (isMismatch) {
    const error = Number.isNaN(se) ? "" : ` (standard error ${formatToError(se, se)})`;
    warn(
      "x-total-mismatch",
      `The known total of ${quote(name)} is ${formatNumber(total)}, but the sample suggests ${formatToError(estimate, se)}${error}. Check that both are in the same units and cover the same region.`,
    );
  }
  return { auxiliary: { total, estimate, se: finiteOrNull(se) }, isMismatch };
}
