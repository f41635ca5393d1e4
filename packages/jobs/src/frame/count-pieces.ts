/** What a raster shows in each piece of each square. */

import { isUnmapped } from "@areaframe/base";
import type { SizedPiece } from "@areaframe/geo/grid";
import type { JobContext } from "../framework/context.ts";
import { averageZones } from "../land/average.ts";
import type { ClassChoice } from "../land/classes.ts";
import { countZones, type ZoneCounts } from "../land/count.ts";
import type { LandMap } from "../land/map.ts";
import { sumBy } from "../land/table.ts";
import type { Measure } from "./measures.ts";
import type { FrameOptions } from "./options.ts";
import type { Land } from "./read-land.ts";

/** Hectares, for each piece or each segment. */
export interface Amounts {
  hectares: Float64Array;
  unseen: Float64Array;
  /** One for each measure. */
  measured: Float64Array[];
}

export interface CountedPieces extends Amounts {
  pieces: SizedPiece[];
  counts: ZoneCounts<"areas" | "strata" | "rows" | "columns">;
}

/** `choices` are all the classes that the measures name. */
export async function countPieces(
  map: LandMap,
  { areas, strata, rows, columns }: Land,
  { measures, choices }: { measures: readonly Measure[]; choices: readonly ClassChoice[] },
  options: FrameOptions,
  context: JobContext,
): Promise<CountedPieces> {
  const layers = { areas, strata, rows, columns };
  const tables = { cells: ["areas", "rows", "columns", "strata"] as (keyof typeof layers)[] };
  const zoning = { layers, tables, rule: options.rule, threads: options.threads };
  const counts = measures[0].classes
    ? await countZones(context, map, { ...zoning, only: { cells: choices } })
    : await averageZones(context, map, zoning);

  const { cells } = counts.tables;
  const { zones, values } = cells;
  const hectares = sumBy(cells);
  const measured = measures.map(({ classes }) => {
    const wanted = classes && new Set(classes(counts.classes));
    if (wanted) return sumBy(cells, { where: (name) => wanted.has(name) });
    const seen = sumBy(cells, { where: (name) => !isUnmapped(name) });
    return seen.map((ground, piece) => ground && ground * (values?.means[piece] as number));
  });
  const pieces = Array.from(hectares, (size, piece) => ({
    area: zones[0][piece],
    stratum: zones[3]?.[piece] ?? 0,
    row: zones[1][piece],
    column: zones[2][piece],
    size: size / options.segmentSize,
  }));
  return { pieces, counts, hectares, unseen: sumBy(cells, { where: isUnmapped }), measured };
}
