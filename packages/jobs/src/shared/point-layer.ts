import type { Points } from "@areaframe/geo/points";
import { type LayerOptions, type PointLayer, pointsFromGeoJson, readPoints } from "@areaframe/geo/polygons";
import { type Table, tableFromRecords } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { layerFiles, tableFiles } from "../framework/table-input.ts";

/** A layer's attributes, with the place of each row. A feature with no geometry is at (NaN, NaN). */
export interface PointTable extends Points {
  table: Table;
  x: Float64Array;
  y: Float64Array;
  /** Where the rows are polygons: how far each reaches from south to north. */
  heights?: Float64Array;
  /** The columns that gave the places, if any did. */
  pair?: [east: string, north: string];
}

function isGeoJson(given: unknown): boolean {
  const [first] = [given].flat() as ({ type?: unknown } | undefined)[];
  return first?.type === "FeatureCollection" || (first?.type === "Feature" && "geometry" in first);
}

/**
 * Reads an input option as a layer of points, as its companions from `zoneOptions` say.
 * It is undefined if the option holds a plain table.
 */
export async function readPointLayer(context: JobContext, option: string): Promise<PointTable | undefined> {
  const given = context.option(option);
  const { sources, part } = tableFiles(context, option);
  const options: LayerOptions = {
    option,
    warn: context.warn,
    crs: context.option<string>(`${option}Crs`),
    layer: part ?? context.option<string>(`${option}Layer`),
    encoding: context.readOptions.encoding,
    maxFeatures: context.limits.rows,
    maxUnpackedBytes: context.limits.unpackedBytes,
  };
  let layer: PointLayer | undefined;
  if (sources.length) layer = await readPoints(layerFiles(sources, part), options);
  else if (isGeoJson(given)) layer = await pointsFromGeoJson(option, given, options);
  if (!layer) return undefined;
  const { name, records, x, y, heights, crs } = layer;
  return {
    table: tableFromRecords(name, records, { ...context.readOptions, rowNoun: "feature" }),
    x,
    y,
    heights,
    crs,
  };
}
