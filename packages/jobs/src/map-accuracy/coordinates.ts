/** The places of a table's rows. */
import { listOf } from "@areaframe/base";
import { longitudeLatitude, parseCrs } from "@areaframe/geo/crs";
import type { Table } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import type { PointTable } from "../shared/point-layer.ts";
import type { EstimateOptions } from "./options.ts";

/** The likeliest first. */
const usualNames = [
  [/^(lon|long|longitude|lng)$/i, /^(lat|latitude)$/i],
  [/(^|[^a-z])(lon|long|longitude|lng)([^a-z]|$)/i, /(^|[^a-z])(lat|latitude)([^a-z]|$)/i],
  [/^(point_)?x$/i, /^(point_)?y$/i],
];

/** The columns of longitude and latitude, unless none or several could be meant. */
export function coordinateColumns(table: Table, { lon, lat }: EstimateOptions): string[] | undefined {
  if (lon && lat) return [lon, lat];
  const found = usualNames
    .map((pair) => pair.map((pattern) => table.columnNames.filter((name) => pattern.test(name))))
    .find((pair) => pair.every(({ length }) => length > 0))
    ?.flat();
  return found?.length === 2 ? found : undefined;
}

/** A blank coordinate is NaN with `--drop-missing` or a design, and otherwise an error. */
export async function withCoordinates(table: Table, options: EstimateOptions): Promise<PointTable> {
  const columns = coordinateColumns(table, options);
  if (!columns)
    throw usageError(
      "lon",
      `and --lat must name the points' coordinates among the columns of ${table.name}: ${listOf(table.columnNames, 12)}.`,
    );
  const [x, y] = columns.map((column) =>
    options.dropMissing || options.design !== undefined
      ? table.optionalNumbers(column)
      : table.numbers(column),
  );
  const crs = options.sampleCrs ? await parseCrs(options.sampleCrs) : longitudeLatitude;
  if (crs.geographic && x.every((value) => !(Math.abs(value) <= 360)) && x.some(Number.isFinite))
    throw table.error(
      x.findIndex(Number.isFinite),
      columns[0],
      "is no longitude. If the coordinates are projected, name their system with --sample-crs.",
    );
  return { table, x, y, crs };
}
