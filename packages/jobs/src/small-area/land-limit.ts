/** No crop covers more than the land. */
import { type EstimateRow, listOf, quote, type Warn } from "@areaframe/base";
import { addUp } from "@areaframe/core/small-area";
import type { EstimationOptions } from "./options.ts";
import type { Survey } from "./survey.ts";

export const landLimitFlags: Record<string, string> = {
  "exceeds-land": "The estimate is larger than all the land of its area, so it cannot be right.",
  "upper-limit-land": "The interval would reach beyond all the land of its area, and was cut there.",
};

export function exceeds(amount: number | null | undefined, land: number): boolean {
  return (amount ?? 0) > land * (1 + 1e-9);
}

/**
 * One estimator's rows, in the order of the survey's places, with each interval cut at its land unless it is the
 * textbook's. An estimate beyond the land is left, and flagged. `land` is `NamedValues.land`.
 */
export function withinLand(
  rows: EstimateRow[],
  land: Float64Array | undefined,
  { frame, places }: Survey,
  { interval, statistic }: Pick<EstimationOptions, "interval" | "statistic">,
): EstimateRow[] {
  if (!land) return rows;
  const ofTargets = addUp(
    frame,
    frame.areaSize.map((_, k) => land[k] ?? 0),
  );
  return rows.map((row, i) => {
    const { target } = places[i];
    const most = ofTargets[target] / (statistic === "mean" ? frame.areaSize[target] : 1);
    const flags = exceeds(row.estimate, most) ? [...row.flags, "exceeds-land"] : row.flags;
    if (interval === "textbook" || !exceeds(row.upper, most)) return { ...row, flags };
    return {
      ...row,
      lower: row.lower && Math.min(row.lower, most),
      upper: most,
      flags: [...flags, "upper-limit-land"],
    };
  });
}

/** Of one variable's rows by the recommended estimator. */
export function warnOfExcess(rows: EstimateRow[], warn: Warn): void {
  const areas = rows.flatMap(({ area, flags }) =>
    area !== null && flags.includes("exceeds-land") ? area : [],
  );
  if (areas.length === 0) return;
  warn(
    "exceeds-land",
    `The estimate of ${quote(rows[0].variable)} is larger than all the land of ${areas.length > 1 ? "each of " : ""}${listOf(areas)}. Check the reports, their unit, and any --benchmark or --frame.`,
    areas,
  );
}
