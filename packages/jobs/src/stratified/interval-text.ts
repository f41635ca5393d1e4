import { type EstimateRow, formatNumber, formatToError } from "@areaframe/base";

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
