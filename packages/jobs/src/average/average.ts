import { expectCount } from "../count/count-zones.ts";
import { warnOfCounts, warnOfOverlaps } from "../count/flags.ts";
import { checkRowLimit } from "../count/rows.ts";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { readZones } from "../shared/zones.ts";
import { averageZones } from "./average-zones.ts";
import { averageFlags } from "./flags.ts";
import type { AverageOptions } from "./options.ts";
import type { AverageDetails, AverageRow } from "./results.ts";
import { averageRows } from "./rows.ts";
import { summarize } from "./summary.ts";

export async function run(
  options: AverageOptions,
  context: JobContext,
): Promise<Outcome<AverageRow, AverageDetails>> {
  await expectCount(context);
  const zones = options.zones === undefined ? undefined : await readZones(context, "zones", options.zoneId);
  const strata =
    options.strata === undefined ? undefined : await readZones(context, "strata", options.stratumId);
  const found = await averageZones(context, options, {
    layers: { zones, strata },
    crossings: { cells: ["zones", "strata"] },
  });

  const { cells } = found.averages;
  const labels = { zones: zones?.ids.names ?? ["all"], strata: strata?.ids.names, classNames: new Map() };
  checkRowLimit(cells.means.length, context.limits.rows ?? Infinity, "Give fewer zones or strata.");
  if (zones) warnOfOverlaps(zones, found.overlaps.zones, "zones", context.warn);
  if (strata) warnOfOverlaps(strata, found.overlaps.strata, "strata", context.warn);
  warnOfCounts(found, labels, options.rule, (code, message) =>
    context.warn(code, message.replace('has the class "outside"', "is left out of the means")),
  );
  const { unit } = found.tiles[0];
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
