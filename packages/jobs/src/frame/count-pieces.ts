/** What a raster shows in each piece of each square. */
import { isUnmapped } from "@areaframe/base";
import type { SizedPiece } from "@areaframe/geo/grid";
import { averageZones } from "../average/average-zones.ts";
import { countZones, type ZoneCounts } from "../count/count-zones.ts";
import type { JobContext } from "../framework/context.ts";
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

export async function countPieces(
  { areas, strata, rows, columns }: Land,
  measures: readonly Measure[],
  raster: "raster" | "truth",
  options: FrameOptions,
  context: JobContext,
): Promise<CountedPieces> {
  const layers = { areas, strata, rows, columns };
  const crossings = { cells: ["areas", "rows", "columns", "strata"] as (keyof typeof layers)[] };
  const reading = {
    kind: "few" as const,
    classes: [...new Set(measures.flatMap(({ classes = [] }) => classes))],
  };
  const own = raster === "truth" ? { ...options, band: undefined } : options;
  const counts = measures[0].classes
    ? await countZones(context, own, { layers, crossings, reading }, raster)
    : await averageZones(context, own, { layers, crossings }, raster);

  const { zones, starts, classes, hectares: ground, values } = counts.crossings.cells;
  const sumOf = (passes: (name: string) => boolean): Float64Array => {
    const isWanted = counts.classes.map(passes);
    const sums = new Float64Array(zones[0].length);
    for (let piece = 0; piece < sums.length; piece++)
      for (let entry = starts[piece]; entry < starts[piece + 1]; entry++)
        if (isWanted[classes[entry]]) sums[piece] += ground[entry];
    return sums;
  };
  const hectares = sumOf(() => true);
  const measured = measures.map(({ classes: wanted }) =>
    wanted
      ? sumOf((name) => wanted.includes(Number(name)))
      : sumOf((name) => !isUnmapped(name)).map(
          (seen, piece) => seen && seen * (values?.means[piece] as number),
        ),
  );
  const pieces = Array.from(hectares, (size, piece) => ({
    area: zones[0][piece],
    stratum: zones[3]?.[piece] ?? 0,
    row: zones[1][piece],
    column: zones[2][piece],
    size: size / options.segmentSize,
  }));
  return { pieces, counts, hectares, unseen: sumOf(isUnmapped), measured };
}
