import { type EstimateRow, printable } from "@areaframe/base";
import { describeInterval } from "../stratified/interval-text.ts";

/** A whole-region estimate as a sentence. `unit` is what a mean is for. */
export function describeEstimate(
  row: EstimateRow,
  { statistic, confidence }: { statistic: string; confidence: number },
  unit: string,
): string {
  const name = printable(row.variable);
  const subject = statistic === "mean" ? `The mean of ${name} for one ${unit}` : `The total of ${name}`;
  const answer = row.estimate === null ? "cannot be computed" : `is ${describeInterval(row, confidence)}`;
  const doubt = row.estimate !== null && row.se === null ? "; this sample cannot measure its error" : "";
  return `${subject} ${answer} by the ${row.estimator} estimator${doubt}.`;
}
