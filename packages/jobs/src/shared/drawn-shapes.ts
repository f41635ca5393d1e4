import { AreaframeError } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import type { Shapes } from "../framework/job.ts";
import { isFeatureCollection } from "../framework/schema/table-or-layer.ts";
import { selectFeatures } from "./select-features.ts";

/** As `context.table`, for an option that may also hold GeoJSON as an object. */
export async function readTableOrLayer(
  context: JobContext,
  option: string,
  needed: (string | undefined)[],
): Promise<Table> {
  if (!isFeatureCollection(context.option(option))) return context.table(option, needed);
  const { table } = await (await import("./zones.ts")).readZones(context, option);
  const columns = needed.filter((column) => column !== undefined);
  return context.option("dropMissing") ? table.withoutMissing(columns, context.warn) : table;
}

/** The polygons of some rows of a table option, which must have been read from a layer. */
export async function shapesOfRows(
  context: JobContext,
  option: string,
  table: Table,
  rows: ArrayLike<number>,
): Promise<Shapes> {
  const { readZones } = await import("./zones.ts");
  const { zoneGeometries } = await import("@areaframe/geo/polygons");
  const { polygons, crs } = await readZones(context, option).catch((error) => {
    if (!(error instanceof AreaframeError) || table.rowNoun === "feature") throw error;
    const message = `${table.name} has no polygons, so the drawn units have none. Draw from the frame saved as .geojson, or save the sample as .csv.`;
    throw new AreaframeError("usage", message, { option: "out" });
  });
  const features = Array.from(rows, (row) => table.rowNumber(row) - 1);
  const ids = { names: features.map(String), codes: [...features.keys()] };
  return zoneGeometries({ polygons: selectFeatures(polygons, features), crs, ids }, context.warn);
}
