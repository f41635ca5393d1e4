/** Where the rows of a table lie: by a pair of coordinates, or by a column of geometries. */
import { AreaframeError, countOf, listOf, quote, type Warn } from "@areaframe/base";
import { type Crs, longitudeLatitude, parseCrs } from "@areaframe/geo/crs";
import type { Table } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import {
  coordinatePairs,
  isPlaceholder,
  type Pair,
  peekCoordinates,
  readCoordinate,
  stepOf,
  wordsOf,
} from "./coordinate-columns.ts";
import type { PointTable } from "./point-layer.ts";

export interface PlaceOptions {
  /** The option that gave the table. Messages point to its companion, such as `sampleCrs`. */
  option: string;
  lon?: string;
  lat?: string;
  crs?: string;
  /** Whether a row may have no place. */
  mayLack?: boolean;
  /** Columns that hold some other place than the row's own. */
  ignores?: RegExp;
  warn: Warn;
}

interface Candidate {
  pair: Pair;
  x: Float64Array;
  y: Float64Array;
}

const geometryStart =
  /^(\{.*"(coordinates|geometries)"|(SRID=\d+;)?\s*(MULTI)?(POINT|POLYGON)\s*[ZM]*\s*\()/is;
/** The words of a pair that says where someone stood, which need not be the point. */
const standing = /^(gps|gnss|actual|field|observer|device|photo|geopoint)$/;
const usualPair = /^(lon|long|longitude|lng)$/i;

export function areDegrees({ x, y }: Pick<Candidate, "x" | "y">): boolean {
  const placed = x.filter((east, row) => Number.isFinite(east) && !isPlaceholder(east, y[row]));
  return placed.length === 0 || placed.some((east) => Math.abs(east) <= 360);
}

/** How many rows two readings put apart by more than rounding. None, if they are so far apart that one is something else. */
function rowsApart(a: Pick<Candidate, "x" | "y">, b: Candidate, { geographic }: Crs): number {
  const [least, most] = geographic ? [1e-5, 0.5] : [1, 50_000];
  const gaps = Array.from(a.x, (x, row) => {
    const steps = [a, b].map((own) => stepOf(own.x[row], own.y[row], geographic));
    const gap = Math.max(Math.abs(x - b.x[row]), Math.abs(a.y[row] - b.y[row]));
    return isPlaceholder(b.x[row], b.y[row]) ? Number.NaN : gap - Math.max(...steps);
  }).filter((gap) => !Number.isNaN(gap));
  const isOther = 2 * gaps.filter((gap) => gap > most).length > gaps.length;
  return isOther ? 0 : gaps.filter((gap) => gap > least).length;
}

function candidatesIn(table: Table, { ignores }: Pick<PlaceOptions, "ignores">): Candidate[] {
  return coordinatePairs(table).flatMap((pair) => {
    const [x, y] = (!ignores?.test(pair[0]) && peekCoordinates(table, pair)) || [];
    return x ? { pair, x, y } : [];
  });
}

const flagsOf = ([east, north]: Pair): string => `--lon ${quote(east)} --lat ${quote(north)}`;

/** Warns of columns that put rows elsewhere than the places that were `taken`. */
export function warnOfOtherPlaces(
  { table, crs, ...places }: PointTable,
  taken: string,
  options: PlaceOptions,
): void {
  for (const other of candidatesIn(table, options)) {
    const apart = rowsApart(places, other, crs);
    if (apart === 0) continue;
    const message = `${table.name} was placed by ${taken}, but ${listOf(other.pair)} put ${countOf(apart, "row")} elsewhere. If those are where the points were drawn, give ${flagsOf(other.pair)}.`;
    options.warn("coordinates-doubtful", message);
    return;
  }
}

/** The pair that is meant. Where two would give different places, only plain names such as lon and lat settle it. */
function choosePair(table: Table, crs: Crs, options: PlaceOptions): Pair | undefined {
  const all = candidatesIn(table, options);
  const fitting = all.filter((candidate) => areDegrees(candidate) === crs.geographic);
  const [first, ...others] = fitting.length ? fitting : all;
  // A pair with a bad cell is read for its error, and not passed over.
  const [named] = coordinatePairs(table).filter(([east]) => !options.ignores?.test(east));
  if (
    named &&
    usualPair.test(named[0]) &&
    !all.some(({ pair }) => pair[0] === named[0]) &&
    table.texts(named[0]).some(Boolean)
  )
    return named;
  if (!first) return named && table.texts(named[0]).some((text) => /\d/.test(text)) ? named : undefined;
  const rival =
    others.find((other) => rowsApart(first, other, crs) > 0) ??
    (wordsOf(first.pair[0]).some((word) => standing.test(word))
      ? all.find((other) => !fitting.includes(other))
      : undefined);
  if (!rival || rival === first || usualPair.test(first.pair[0])) return first.pair;
  const message = `${table.name} has two pairs of coordinates, which may give different places. Name the pair at which the points were drawn, and not where someone stood: ${flagsOf(rival.pair)}, or ${flagsOf(first.pair)}.`;
  throw new AreaframeError("usage", message, { option: "lon", file: table.name });
}

/** A column of WKT or GeoJSON, such as Earth Engine's `.geo`. */
function geometryColumn(table: Table): string | undefined {
  const head = table.select(Array.from({ length: Math.min(table.rowCount, 20) }, (_, row) => row));
  return table.columnNames.find((column) => head.texts(column).some((text) => geometryStart.test(text)));
}

async function readGeometries(table: Table, column: string, options: PlaceOptions): Promise<PointTable> {
  const { wktToGeoJSON } = await import("betterknown");
  const { pointsFromGeoJson } = await import("@areaframe/geo/polygons");
  const features = table.texts(column).map((text, row) => {
    if (!text && !options.mayLack)
      throw table.error(
        row,
        column,
        "is a missing value. Fill it in, or leave such rows out with --drop-missing.",
      );
    const [, code, shape] = /^(?:SRID=(\d+);)?(.*)$/is.exec(text) as string[];
    try {
      const geometry = !text
        ? null
        : text[0] === "{"
          ? JSON.parse(text)
          : wktToGeoJSON(shape.trim().replace(/\s+/g, " "));
      return { type: "Feature", geometry, crs: code && `EPSG:${code}` };
    } catch {
      throw table.error(
        row,
        column,
        "is neither WKT nor GeoJSON. If it was cut short, export the table again.",
      );
    }
  });
  const { x, y, heights, crs } = await pointsFromGeoJson(table.name, features, options);
  return { table, x, y, heights, crs };
}

/** The places of a table's rows, or undefined if it has no such columns. */
export async function findPlaces(table: Table, options: PlaceOptions): Promise<PointTable | undefined> {
  const { lon, lat, mayLack } = options;
  const crs = options.crs ? await parseCrs(options.crs) : longitudeLatitude;
  const pair: Pair | undefined = lon && lat ? [lon, lat] : choosePair(table, crs, options);
  const geometry = lon ? undefined : geometryColumn(table);
  if (geometry !== undefined && !(pair && usualPair.test(pair[0]))) {
    const placed = await readGeometries(table, geometry, options);
    warnOfOtherPlaces(placed, quote(geometry), options);
    return placed;
  }
  if (!pair) return undefined;
  const [x, y] = pair.map((column) => readCoordinate(table, column, mayLack));
  if (!lon) warnOfOtherPlaces({ table, x, y, crs }, listOf(pair), options);
  return { table, x, y, crs, pair };
}

/** Refuses coordinates that cannot be in their system. */
export function checkDegrees({ table, x, y, crs, pair }: PointTable, option: string): void {
  if (!pair || !crs.geographic || areDegrees({ x, y })) return;
  const problem = `is no longitude. If the coordinates are projected, name their system with --${option}-crs.`;
  throw table.error(
    x.findIndex((east) => Math.abs(east) > 360),
    pair[0],
    problem,
  );
}

export function noPlaces(table: Table): AreaframeError {
  const shapes = table.columnNames.find((name) => /^(geom|geometry|wkb_geometry)$/i.test(name));
  if (shapes === undefined)
    return usageError(
      "lon",
      `and --lat must name the points' coordinates among the columns of ${table.name}: ${listOf(table.columnNames, 12)}.`,
    );
  const message = `${table.name} has its shapes in the binary column ${quote(shapes)}, as GeoParquet does, which is not read. Name its columns of coordinates with --lon and --lat, or convert it with: ogr2ogr out.gpkg FILE`;
  return new AreaframeError("input", message, { file: table.name, column: shapes });
}

/** Gives no place to the rows that have only a mark of having none. */
export function withoutPlaceholders(placed: PointTable): PointTable {
  const [x, y] = [placed.x, placed.y].map((axis) =>
    axis.map((value, row) => (isPlaceholder(placed.x[row], placed.y[row]) ? Number.NaN : value)),
  );
  return { ...placed, x, y };
}
