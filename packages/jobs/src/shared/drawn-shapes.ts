import { AreaframeError } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import type { Shapes } from "../framework/job.ts";
import { isFeatureCollection } from "../framework/schema/table-or-layer.ts";
import type { PointTable } from "./point-layer.ts";
import { selectFeatures } from "./select-features.ts";

/** As `context.table`, for an option that may also hold GeoJSON as an object. */
export async function readTableOrLayer(
  context: JobContext,
  option: string,
  needed: (string | undefined)[],
): Promise<Table> {
  if (!isFeatureCollection(context.option(option))) return context.table(option, needed);
  const { table } = (await (await import("./point-layer.ts")).readPointLayer(context, option)) as PointTable;
  const columns = needed.filter((column) => column !== undefined);
  return context.option("dropMissing") ? table.withoutMissing(columns, context.warn) : table;
}

/** The points of some features of an option, if it is a layer of points. */
async function pointsOfRows(
  context: JobContext,
  option: string,
  features: number[],
): Promise<Shapes | undefined> {
  const layer = await (await import("./point-layer.ts")).readPointLayer(context, option);
  if (!layer || layer.heights?.some((height) => height > 0)) return undefined;
  const [x, y] = [layer.x, layer.y].map((axis) => features.map((feature) => axis[feature]));
  const degrees = await (await import("@areaframe/geo/points")).inDegrees(
    { x, y, crs: layer.crs },
    context.warn,
  );
  return x.map((east, i) =>
    Number.isNaN(east) ? null : { type: "Point", coordinates: [degrees.x[i], degrees.y[i]] },
  );
}

/** The shapes of some rows of a table option, which must have been read from a layer. */
export async function shapesOfRows(
  context: JobContext,
  option: string,
  table: Table,
  rows: ArrayLike<number>,
): Promise<Shapes> {
  const { readZones } = await import("./zones.ts");
  const { zoneGeometries } = await import("@areaframe/geo/polygons");
  const features = Array.from(rows, (row) => table.rowNumber(row) - 1);
  const zones = await readZones(context, option).catch(async (error) => {
    if (!(error instanceof AreaframeError)) throw error;
    const points = await pointsOfRows(context, option, features);
    if (points) return points;
    if (table.rowNoun === "feature") throw error;
    const message = `${table.name} has no polygons, so the drawn units have none. Draw from the frame saved as .geojson, or save the sample as .csv.`;
    throw new AreaframeError("usage", message, { option: "out" });
  });
  if (Array.isArray(zones)) return zones;
  const { polygons, crs } = zones;
  const ids = { names: features.map(String), codes: [...features.keys()] };
  return zoneGeometries({ polygons: selectFeatures(polygons, features), crs, ids }, context.warn);
}
