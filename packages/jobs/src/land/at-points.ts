import { AreaframeError, countOf } from "@areaframe/base";
import { type Points, pixelsAt, planLookup, readValues } from "@areaframe/geo/points";
import type { JobContext } from "../framework/context.ts";
import { warnOfFills } from "./fills.ts";
import type { LandMap } from "./map.ts";
import { withTilesOpen } from "./open-tiles.ts";

export type { Points } from "@areaframe/geo/points";

/**
 * The class of a map at each point, as `count` names it: its value as text, "nodata" or "outside".
 * A point that has no place on the globe is outside. Only the blocks that hold points are decoded.
 */
export async function classesAtPoints(context: JobContext, map: LandMap, points: Points): Promise<string[]> {
  context.spend((points.x.length * map.tiles.length) / 10, "Give fewer points, or a map in fewer files.");
  const pixels = await pixelsAt(map, points, context.warn);
  const boxes = (): number[] =>
    Array.from(pixels.columns, (column, point) => [
      column,
      pixels.rows[point],
      column + 1,
      pixels.rows[point] + 1,
    ])
      .filter(([column, row]) => column >= 0 && row >= 0 && column < map.width && row < map.height)
      .flat();
  const lookup = planLookup((await withTilesOpen(context, map, boxes, context.warn)).tiles, pixels);
  const decoded = lookup.decoded * (map.derived?.layers.length ?? 1);
  const most = context.limits.pixels ?? Infinity;
  if (decoded > most) {
    const message = `Reading ${map.name} at the points would decode ${countOf(decoded, "pixel")}, and the limit here is ${countOf(most, "pixel")}. Give fewer points, or a smaller map.`;
    throw new AreaframeError("limit", message, { file: map.name });
  }
  const values = await readValues(
    lookup,
    context.reopen,
    (done) =>
      context.progress({ label: "Reading the map", done, total: lookup.visits.length, unit: "blocks" }),
    map.isContinuous,
  );
  const classes = Array.from(values, (value) =>
    Number.isNaN(value) ? "nodata" : value === Infinity ? "outside" : String(value),
  );
  warnOfFills(map, { classes }, context.warn);
  return classes;
}
