/** Where the units of a spatially balanced draw lie, and how the drawn file says so. */
import { AreaframeError, quote } from "@areaframe/base";
import { type Places, placesOnGlobe, placesOnPlane } from "@areaframe/core/sampling";
import type { Table } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { type Pair, readCoordinate } from "./coordinate-columns.ts";

/** The column that `draw` adds to a balanced sample. */
export const selectionColumn = "selection";

const longitude = /^(lon|long|lng|longitude)$/i;
const usualPairs = [
  [longitude, /^(lat|latitude)$/i],
  [/^(x|east|easting)$/i, /^(y|north|northing)$/i],
  [/^(col|column)$/i, /^row$/i],
];

function usualPairIn(table: Table): Pair | undefined {
  return usualPairs
    .map((patterns) => patterns.map((pattern) => table.columnNames.find((name) => pattern.test(name))))
    .find((pair): pair is Pair => pair.every(Boolean));
}

/**
 * The units of a table option, with columns of coordinates if a balanced draw needs them and they lie in a geometry or
 * under other names. The drawn rows repeat them, and `estimate` reads them there.
 */
export async function withPlaceColumns(
  table: Table,
  option: string,
  { selection, lon }: { selection?: string; lon?: string },
  context: JobContext,
): Promise<Table> {
  if (selection !== "balanced" || lon !== undefined || usualPairIn(table)) return table;
  const { readPointLayer } = await import("./point-layer.ts");
  const { findPlaces } = await import("./point-places.ts");
  const layer = await readPointLayer(context, option);
  const placed = layer ?? (await findPlaces(table, { option, warn: context.warn }));
  if (!placed) return table;
  const [x, y] = [placed.x, placed.y].map((axis) =>
    layer ? Float64Array.from({ length: table.rowCount }, (_, row) => axis[table.rowNumber(row) - 1]) : axis,
  );
  const inDegrees = placed.crs.geographic && !y.some((north) => Math.abs(north) > 90);
  return table.withColumns(inDegrees ? { lon: x, lat: y } : { x, y });
}

/** The columns of coordinates that the options name, or else the first pair with usual names. */
export function placeColumns(table: Table, { lon, lat }: { lon?: string; lat?: string }): Pair {
  const pair: Pair | undefined = lon !== undefined && lat !== undefined ? [lon, lat] : usualPairIn(table);
  if (pair) return pair;
  const message = `${table.name} has no columns lon and lat, x and y, or row and col, and a balanced draw needs each unit's place. Name its coordinates with --lon and --lat.`;
  throw new AreaframeError("input", message, { file: table.name, option: "lon" });
}

/** Coordinates are degrees if the first is named as a longitude, and otherwise lie on a plane. */
export function readPlaces(table: Table, [east, north]: Pair): Places {
  const [x, y] = [readCoordinate(table, east), readCoordinate(table, north)];
  const isAlike = (values: Float64Array): boolean => values.every((value) => value === values[0]);
  if (x.length > 1 && isAlike(x) && isAlike(y))
    throw table.error(
      1,
      east,
      `is, with ${quote(north)}, the place of every row. Give each unit's own place.`,
    );
  const inDegrees = /(^|[^a-z])(lon|lng)/i.test(east) && y.every((value) => Math.abs(value) <= 90);
  return (inDegrees ? placesOnGlobe : placesOnPlane)(x, y);
}

/** What `selectionColumn` holds. */
export function balancedOn([east, north]: Pair): string {
  return `balanced on ${east} and ${north}`;
}

/** The place of each row of a sample that `draw` marked as balanced; undefined for any other. */
export function balancedPlaces(sample: Table): Places | undefined {
  const mark = /^balanced on (.+?) and (.+)$/;
  // If the frame was itself drawn, its own mark comes first.
  const column = sample.columnNames.findLast((name) => /^selection\d*$/i.test(name));
  if (column === undefined) return undefined;
  const { names, codes } = sample.optionalLabels(column);
  const marked = names.findIndex((name) => mark.test(name));
  if (marked < 0) return undefined;
  const other = codes.findIndex((code) => code !== marked);
  if (other >= 0) {
    const problem = `differs from ${quote(names[marked])} on other rows. Keep the rows of one draw, or remove the column to treat them as a simple random sample.`;
    throw sample.error(other, column, problem);
  }
  const pair = (mark.exec(names[marked]) as string[]).slice(1) as Pair;
  const lost = pair.find((name) => !sample.has(name));
  if (lost === undefined) return readPlaces(sample, pair);
  const problem = `needs the column ${quote(lost)}. Put it back, or remove ${quote(column)} to get the larger errors of a simple random sample.`;
  throw sample.error(0, column, problem);
}
