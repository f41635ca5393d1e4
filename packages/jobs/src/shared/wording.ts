import {
  type EstimateRow,
  type EvaluateRow,
  formatNumber,
  formatPercent,
  formatToError,
  printable,
} from "@areaframe/base";

/** A sentence names at most this many crops. The tables have them all. */
export const mostCropsNamed = 4;

/** "95%", or "99.9%". */
export function percentText(fraction: number): string {
  return `${formatNumber(fraction * 100, 6)}%`;
}

/** "21,200 hectares (95% interval 15,000 to 27,300)". */
export function describeInterval(
  { estimate, se, lower, upper }: EstimateRow,
  confidence: number,
  unit?: string,
): string {
  const figure = unit ? `${formatToError(estimate, se)} ${unit}` : formatToError(estimate, se);
  if (lower === null || !se) return figure;
  return `${figure} (${percentText(confidence)} interval ${formatToError(lower, se)} to ${formatToError(upper, se)})`;
}

/** The opening sentence of every `estimate`. `member` is what a mean is for, such as "segment". */
export function describeEstimate(
  row: EstimateRow,
  { statistic, confidence }: { statistic?: string; confidence: number },
  member: string,
): string {
  const name = printable(row.variable);
  const subject = statistic === "mean" ? `The mean of ${name} for one ${member}` : `The total of ${name}`;
  const answer = row.estimate === null ? "cannot be computed" : `is ${describeInterval(row, confidence)}`;
  if (row.flags.includes("official-total")) return `${subject} ${answer}, the official figure.`;
  const doubt = row.estimate !== null && row.se === null ? "; this sample cannot measure its error" : "";
  return `${subject} ${answer} by the ${row.estimator} estimator${doubt}.`;
}

/** "a CV of 4.2%", or where the truth is zero "a root MSE of 310". `kind` goes before the measure. */
export function describeError({ mse, truth }: Pick<EvaluateRow, "mse" | "truth">, kind = ""): string {
  const error = Math.sqrt(mse ?? Number.NaN);
  if (!Number.isFinite(error)) return "an error that cannot be computed";
  return truth === 0
    ? `a ${kind}root MSE of ${formatNumber(error, 3)}`
    : `a ${kind}CV of ${formatPercent(error / Math.abs(truth))}`;
}

/** For an evaluation that finds another estimator clearly better than the one that `job` leads with. */
export function askForEstimator(design: string, usual: string, better: string): string {
  return `estimate ${design} leads with ${usual} unless it is given --estimator ${better}.`;
}

/** The opening sentence where every item is a label. `measure` is such as "total" or "share". */
export function describeLargestLabel(row: EstimateRow, measure: string, confidence: number): string {
  return `The largest label is ${printable(row.variable)}, with a ${measure} of ${describeInterval(row, confidence)} by the ${row.estimator} estimator.`;
}
