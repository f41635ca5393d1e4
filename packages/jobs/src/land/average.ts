import { AreaframeError, isUnmapped, listOf, type Warn } from "@areaframe/base";
import type { Means } from "@areaframe/geo/zonal";
import type { JobContext } from "../framework/context.ts";
import { tabulate, type ZoneCounts, type Zoning } from "./count.ts";
import { warnOfFills } from "./fills.ts";
import type { LandMap } from "./map.ts";
import { type LandTable, sumBy } from "./table.ts";

/** What a continuous raster shows in each cell of a table. */
export interface AveragedCells extends Means {
  /** As in the table. */
  zones: Int32Array[];
  /** The pixels with data, and their ground area. */
  pixels: Float64Array;
  hectares: Float64Array;
  /** The ground without data or off the raster. */
  unseenHectares: Float64Array;
}

/** A count in which every pixel with data has the class "1", with the means of its cells. */
export interface ZoneMeans<Layer extends string = string, Cross extends string = "cells">
  extends ZoneCounts<Layer, Cross> {
  averages: Record<Cross, AveragedCells>;
}

function averagedCells(table: LandTable): AveragedCells {
  const where = (name: string): boolean => !isUnmapped(name);
  return {
    zones: table.zones,
    pixels: sumBy(table, { where, amount: "pixels" }),
    hectares: sumBy(table, { where }),
    unseenHectares: sumBy(table, { where: isUnmapped }),
    ...(table.values as Means),
  };
}

function checkMeans({ pixels, means }: AveragedCells, file: string): void {
  if (means.every((mean, cell) => pixels[cell] === 0 || Number.isFinite(mean))) return;
  const message = `${file} holds values that are too large to add up. If they mark missing data, give them with --nodata.`;
  throw new AreaframeError("input", message, { file });
}

/** The least and greatest value in any cell. With no data, the first is the greater. */
export function extremesOf(tables: Means[]): [least: number, greatest: number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const { minima, maxima } of tables) {
    for (const value of minima) if (value < least) least = value;
    for (const value of maxima) if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

function warnOfValues({ name, tiles }: LandMap, hasInfinite: boolean, warn: Warn): void {
  if (hasInfinite)
    warn(
      "infinite-values",
      `${tiles.length > 1 ? "The raster" : name} holds infinite values in or near the zones. They were taken as no data.`,
    );
  const units = new Set(tiles.flatMap(({ unit }) => unit ?? []));
  if (units.size > 1)
    warn(
      "units-differ",
      `The raster's tiles name different units, ${listOf([...units])}, and their values were averaged together. Convert them to one.`,
    );
}

/** As `countZones`, for a continuous raster. Values have the band's scale and offset, and weigh by their ground area. */
export async function averageZones<Layer extends string, Cross extends string>(
  context: JobContext,
  map: LandMap,
  zoning: Omit<Zoning<Layer, Cross>, "only">,
): Promise<ZoneMeans<Layer, Cross>> {
  const counts = await tabulate(context, map, zoning, "means");
  const averages = Object.entries<LandTable>(counts.tables).map(
    ([name, table]) => [name, averagedCells(table)] as const,
  );
  const all = averages.map(([, cells]) => cells);
  for (const cells of all) checkMeans(cells, map.name);
  warnOfValues(map, counts.hasInfinite, context.warn);
  warnOfFills(map, { extremes: extremesOf(all), tails: counts.tails }, context.warn);
  return { ...counts, averages: Object.fromEntries(averages) as Record<Cross, AveragedCells> };
}
