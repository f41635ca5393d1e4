import { formatNumber } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { usageError } from "../framework/usage.ts";
import { byLayer, sumBy, unitsPerHectare } from "../land/table.ts";
import { exceeds } from "../small-area/land-limit.ts";
import type { AcreageOptions } from "./options.ts";
import type { Scene } from "./read-land.ts";

/** The land of each area, in the unit of the result. */
export function landOfAreas({ counts, areas }: Scene, { unit }: AcreageOptions): Float64Array {
  const { cells } = counts.tables;
  return sumBy(cells, { by: byLayer(cells, 0, areas.ids.names.length) }).map(
    (hectares) => hectares * unitsPerHectare[unit],
  );
}

export function checkBenchmark(scene: Scene, options: AcreageOptions): void {
  const { benchmark, unit } = options;
  const land = sum(landOfAreas(scene, options));
  if (!exceeds(benchmark, land)) return;
  throw usageError(
    "benchmark",
    `${formatNumber(benchmark)} is more than all the land of the areas, ${formatNumber(land)} ${unit}. Give the total for these areas alone, in ${unit}.`,
  );
}
