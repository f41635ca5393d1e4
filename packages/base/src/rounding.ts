import { groupDigits } from "./text.ts";

/** What is shown for a number that could not be computed. */
export const noValue = "–";

type Shown = number | null | undefined;

/** The decimals that keep `digits` significant digits of a value; negative for tens, hundreds and so on. */
function decimalsFor(value: number, digits: number): number {
  return value === 0 ? 0 : digits - 1 - Math.floor(Math.log10(Math.abs(value)));
}

export function formatFixed(value: Shown, decimals: number): string {
  if (value == null || !Number.isFinite(value)) return noValue;
  if (decimals > 9 || Math.abs(value) >= 1e15) return value === 0 ? "0" : value.toExponential(3);
  const step = 10 ** -decimals;
  const written = decimals >= 0 ? value.toFixed(decimals) : (Math.round(value / step) * step).toFixed(0);
  return groupDigits(Number(written) === 0 ? written.replace("-", "") : written);
}

/** A number for people, with its whole part and at least `digits` significant digits. */
export function formatNumber(value: Shown, digits = 4): string {
  if (value == null) return noValue;
  const written = formatFixed(value, Math.max(0, decimalsFor(value, digits)));
  return /\.\d+$/.test(written) ? written.replace(/\.?0+$/, "") : written;
}

/** A number rounded to the second significant digit of its standard error. */
export function formatToError(value: Shown, se: Shown): string {
  // An error that is only the rounding of floating point supports no more digits than none does.
  const isRealError = se != null && se > Math.abs(value ?? 0) * 1e-12;
  return isRealError ? formatFixed(value, decimalsFor(se, 2)) : formatNumber(value);
}

export function formatPercent(fraction: Shown, decimals = 1): string {
  return fraction == null || !Number.isFinite(fraction)
    ? noValue
    : `${formatFixed(fraction * 100, decimals)}%`;
}
