/** No crop covers more than the land. */
import { type EstimateRow, formatNumber, listOf, quote, type Warn } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { usageError } from "../framework/usage.ts";
import { byLayer, type LandTable, sumBy, unitsPerHectare } from "../land/table.ts";
import type { AcreageOptions } from "./options.ts";

export const landLimitFlags: Record<string, string> = {
  "exceeds-land": "The estimate is larger than all the land of its area, so it cannot be right.",
};

/** The land of each area and of the region (null), in the unit of the result. */
export type LandLimits = Map<string | null, number>;

export function landLimits(cells: LandTable, areas: readonly string[], { unit }: AcreageOptions): LandLimits {
  const land = sumBy(cells, { by: byLayer(cells, 0, areas.length) }).map(
    (hectares) => hectares * unitsPerHectare[unit],
  );
  const limits: LandLimits = new Map(areas.map((area, k) => [area, land[k]]));
  return limits.set(null, sum(land));
}

function exceeds(amount: number | null | undefined, land = Infinity): boolean {
  return (amount ?? 0) > land * (1 + 1e-9);
}

export function checkBenchmark(limits: LandLimits, { benchmark, unit }: AcreageOptions): void {
  if (!exceeds(benchmark, limits.get(null))) return;
  throw usageError(
    "benchmark",
    `${formatNumber(benchmark)} is more than all the land of the areas, ${formatNumber(limits.get(null))} ${unit}. Give the total for these areas alone, in ${unit}.`,
  );
}

/** Flags every estimate that is larger than its land, and warns of those of the recommended estimator. */
export function flagExcess(rows: EstimateRow[], limits: LandLimits, recommended: string, warn: Warn): void {
  const areasOf = new Map<string, string[]>();
  const districtLand = new Map<string | null | undefined, number>();
  for (const [area, district] of new Map(rows.map((row) => [row.area, row.district]))) {
    if (area !== null)
      districtLand.set(district, (districtLand.get(district) ?? 0) + (limits.get(area) as number));
  }
  for (const row of rows) {
    const land =
      row.area === null && row.district != null ? districtLand.get(row.district) : limits.get(row.area);
    if (!exceeds(row.estimate, land)) continue;
    row.flags = [...row.flags, "exceeds-land"];
    if (row.estimator !== recommended || row.area === null) continue;
    if (!areasOf.has(row.variable)) areasOf.set(row.variable, []);
    areasOf.get(row.variable)?.push(row.area);
  }
  for (const [variable, areas] of areasOf) {
    warn(
      "exceeds-land",
      `The estimate of ${quote(variable)} is larger than all the land of ${areas.length > 1 ? "each of " : ""}${listOf(areas)}. Check the reports, their unit, and any --benchmark or --frame.`,
      areas,
    );
  }
}
