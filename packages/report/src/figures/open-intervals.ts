/** An estimate whose interval lacks a limit must not be a bare dot, which would look the surest of all. */
import type { EstimateRow } from "@areaframe/base";
import { pixelCount } from "../view/index.ts";

export const openNote = " A dashed line stands where there is no limit.";

/** Each such row's place, with limits that reach beyond all else in the picture where it has none. */
export function openIntervals(
  rows: readonly EstimateRow[],
): { place: number; lower: number; upper: number }[] {
  const values = rows
    .flatMap(({ estimate, lower, upper }) => [estimate, lower, upper])
    .filter((value) => value !== null);
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0]));
  const beyond = 0.1 * (most - least || Math.abs(most) || 1);
  return rows.flatMap(({ estimator, estimate, lower, upper }, place) =>
    estimator === pixelCount || estimate === null || (lower !== null && upper !== null)
      ? []
      : { place, lower: lower ?? least - beyond, upper: upper ?? most + beyond },
  );
}
