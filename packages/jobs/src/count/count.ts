import type { CountRow, RowBatches } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import { resolveClasses } from "../shared/resolve-classes.ts";
import { type BareZones, readZones } from "../shared/zones.ts";
import { readClassNames } from "./class-names.ts";
import { checkClassesAreData, countZones, expectCount } from "./count-zones.ts";
import { warnOfCounts, warnOfOverlaps } from "./flags.ts";
import type { CountOptions } from "./options.ts";
import type { CountDetails } from "./results.ts";
import { checkRowLimit, countBatches, countRows, type RowLabels, rowCountOf } from "./rows.ts";
import { summarize } from "./summary.ts";

/** The limits on rows that are written as they are made, and on those that are all held as objects. */
const mostRows = 500_000_000;
const mostObjects = 10_000_000;
const fewerRows = "List fewer classes with --classes, or give fewer zones.";

/** The attributes of millions of fields take much memory, which is free again before the count starts. */
async function readBare(context: JobContext, option: string, idField?: string): Promise<BareZones> {
  const { table: _, ...zones } = await readZones(context, option, idField);
  return zones;
}

export async function run(
  options: CountOptions,
  context: JobContext,
): Promise<Outcome<CountRow, CountDetails, RowBatches<CountRow>>> {
  await expectCount(context);
  const classNames = await readClassNames(context, options);
  const classes = options.classes && resolveClasses(options.classes, classNames);
  checkClassesAreData({ classes, nodata: options.nodata });
  const zones = options.zones === undefined ? undefined : await readBare(context, "zones", options.zoneId);
  const strata =
    options.strata === undefined ? undefined : await readBare(context, "strata", options.stratumId);
  const counts = await countZones(context, options, {
    layers: { zones, strata },
    crossings: { cells: ["zones", "strata"] },
  });

  const labels: RowLabels = {
    zones: zones?.ids.names ?? ["all"],
    strata: strata?.ids.names,
    classes: classes?.toSorted((a, b) => a - b).map(String),
    classNames,
  };
  const rowCount = rowCountOf(counts, labels);
  checkRowLimit(rowCount, Math.min(context.limits.rows ?? Infinity, mostRows), fewerRows);
  if (zones) warnOfOverlaps(zones, counts.overlaps.zones, "zones", context.warn);
  if (strata) warnOfOverlaps(strata, counts.overlaps.strata, "strata", context.warn);
  warnOfCounts(counts, labels, options.rule, context.warn);
  return {
    rows: {
      batches: () => countBatches(counts, labels),
      objects(): CountRow[] {
        checkRowLimit(
          rowCount,
          mostObjects,
          `${fewerRows} The command count writes more, if CSV is its only output.`,
        );
        return countRows(counts, labels);
      },
    },
    details: { summary: summarize(counts, labels, zones === undefined), raster: counts.raster },
  };
}
