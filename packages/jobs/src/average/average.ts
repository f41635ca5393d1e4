import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { averageZones } from "../land/average.ts";
import { openMap } from "../land/map.ts";
import { checkRowLimit } from "../land/rows.ts";
import { warnOfCounts } from "../land/zone-warnings.ts";
import { readCountedZones } from "../shared/counted-zones.ts";
import { averageFlags } from "./flags.ts";
import type { AverageOptions } from "./options.ts";
import type { AverageDetails, AverageRow } from "./results.ts";
import { averageRows } from "./rows.ts";
import { summarize } from "./summary.ts";

export async function run(
  options: AverageOptions,
  context: JobContext,
): Promise<Outcome<AverageRow, AverageDetails>> {
  const { rule, threads } = options;
  const map = await openMap(context, "raster", { ...options, continuous: true });
  const layers = await readCountedZones(options, context);
  const { zones, strata } = layers;
  const found = await averageZones(context, map, {
    layers,
    tables: { cells: ["zones", "strata"] },
    rule,
    threads,
  });

  const { cells } = found.averages;
  const labels = { zones: zones?.ids.names ?? ["all"], strata: strata?.ids.names, legend: map.legend };
  checkRowLimit(cells.means.length, context.limits.rows ?? Infinity, "Give fewer zones or strata.");
  warnOfCounts(found, layers, labels, rule, (code, message) =>
    context.warn(code, message.replace('has the class "outside"', "is left out of the means")),
  );
  const { unit } = map.tiles[0];
  return {
    rows: averageRows(cells, labels),
    details: {
      summary: summarize(cells, zones?.ids.names.length, unit),
      raster: found.raster,
      ...(unit && { unit }),
    },
    flags: averageFlags,
  };
}
