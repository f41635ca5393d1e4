import { formatNumber, formatToError, quote, type Warn } from "@areaframe/base";
import { contradictsSample, type SampledTotal } from "@areaframe/core/diagnostics";
import { finiteOrNull } from "@areaframe/core/statistics";

/** An auxiliary's known total, beside the sample's estimate of it. */
export type AuxiliaryDetails = { total: number; estimate: number; se: number | null };

export const xTotalFlags: Record<string, string> = {
  "x-total-mismatch":
    "The auxiliary's known total is far from what the sample suggests, and this estimate rests on it.",
};

/** Sets the known total of an auxiliary against the sample's estimate, and warns if they disagree. */
export function checkXTotal(
  { name, values, total }: { name: string; values: Float64Array; total: number },
  sampled: SampledTotal,
  warn: Warn,
): { auxiliary: AuxiliaryDetails; isMismatch: boolean } {
  const [estimate, se] = [sampled.estimate, Math.sqrt(sampled.variance)];
  const isMismatch = contradictsSample(total, values, sampled);
  if (isMismatch) {
    const error = Number.isNaN(se) ? "" : ` (standard error ${formatToError(se, se)})`;
    warn(
      "x-total-mismatch",
      `The known total of ${quote(name)} is ${formatNumber(total)}, but the sample suggests ${formatToError(estimate, se)}${error}. Check that both are in the same units and cover the same region.`,
    );
  }
  return { auxiliary: { total, estimate, se: finiteOrNull(se) }, isMismatch };
}
