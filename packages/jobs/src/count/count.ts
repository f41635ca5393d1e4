import type { CountRow, RowBatches } from "@areaframe/base";
import type { JobContext } from "../framework/context.ts";
import type { Outcome } from "../framework/job.ts";
import {
  type ClassChoice,
  type ClassGroup,
  checkClassesAreData,
  groupsOf,
  parseClasses,
} from "../land/classes.ts";
import { countZones } from "../land/count.ts";
import { openMap } from "../land/map.ts";
import { landRows, type RowLabels } from "../land/rows.ts";
import { warnOfCounts } from "../land/zone-warnings.ts";
import { readCountedZones } from "../shared/counted-zones.ts";
import type { CountOptions } from "./options.ts";
import type { CountDetails } from "./results.ts";
import { summarize } from "./summary.ts";

/** Single classes in ascending order, and then the groups in the order given. */
function listed(choices: ClassChoice[], found: string[]): ClassGroup[] {
  const rankOf = ({ name }: ClassGroup): number =>
    choices.findIndex((own) => own.isGroup && own.name === name);
  return groupsOf(choices, found).sort((a, b) => rankOf(a) - rankOf(b) || Number(a.name) - Number(b.name));
}

export async function run(
  options: CountOptions,
  context: JobContext,
): Promise<Outcome<CountRow, CountDetails, RowBatches<CountRow>>> {
  const { rule, threads } = options;
  const map = await openMap(context, "raster", options);
  const choices = options.classes && parseClasses(options.classes, map.legend);
  checkClassesAreData(choices ?? [], options.nodata);
  const layers = await readCountedZones(options, context);
  const counts = await countZones(context, map, {
    layers,
    tables: { cells: ["zones", "strata"] },
    rule,
    threads,
  });

  const { cells } = counts.tables;
  const labels: RowLabels = {
    zones: layers.zones?.ids.names ?? ["all"],
    strata: layers.strata?.ids.names,
    classes: choices && listed(choices, counts.classes),
    legend: map.legend,
  };
  const rows = landRows(cells, labels, context.limits.rows);
  warnOfCounts(counts, layers, labels, rule, context.warn);
  return {
    rows,
    details: { summary: summarize(cells, labels, layers.zones === undefined), raster: counts.raster },
  };
}
