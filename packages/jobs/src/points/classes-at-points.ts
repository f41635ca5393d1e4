import { AreaframeError, countOf } from "@areaframe/base";
import { type Points, pixelsAt, planLookup, readValues } from "@areaframe/geo/points";
import { warnOfFillClasses } from "../count/fill-value.ts";
import type { MapOptions } from "../count/options.ts";
import { openMap } from "../count/run-plan.ts";
import type { JobContext } from "../framework/context.ts";
import { reopen } from "../framework/reopen.ts";

export type { Points } from "@areaframe/geo/points";

/**
 * The class of a raster option at each point, as `count` names it: its value as text, "nodata" or "outside".
 * A point that has no place on the globe is outside. Only the blocks that hold points are decoded.
 */
export async function classesAtPoints(
  context: JobContext,
  rasterOption: string,
  options: MapOptions,
  points: Points,
): Promise<string[]> {
  const map = await openMap(context, rasterOption, options);
  context.spend((points.x.length * map.tiles.length) / 10, "Give fewer points, or a map in fewer files.");
  const lookup = planLookup(map.tiles, await pixelsAt(map, points, context.warn));
  const most = context.limits.pixels ?? Infinity;
  if (lookup.decoded > most) {
    const message = `Reading ${map.name} at the points would decode ${countOf(lookup.decoded, "pixel")}, and the limit here is ${countOf(most, "pixel")}. Give fewer points, or a smaller map.`;
    throw new AreaframeError("limit", message, { file: map.name });
  }
  const host = { open: (path: string) => context.open(rasterOption, path) };
  const values = await readValues(
    lookup,
    (reference) => reopen(reference, host),
    (done) =>
      context.progress({ label: "Reading the map", done, total: lookup.visits.length, unit: "blocks" }),
  );
  const classes = Array.from(values, (value) =>
    Number.isNaN(value) ? "nodata" : value === Infinity ? "outside" : String(value),
  );
  await warnOfFillClasses(context, options, classes, rasterOption);
  return classes;
}
