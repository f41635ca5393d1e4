/**
 * The one rule for which rows of a sample are one point:
 *
 * 1. Rows with one identifier are one point, unless their places or their strata show that it was used twice.
 * 2. Rows at one place, to within a tenth of a pixel or the rounding of their coordinates, are one point whatever
 *    they are called, unless the user named the column of identifiers.
 * 3. A blank identifier or a lost place is nobody's.
 */
import { groupBy } from "@areaframe/base";
import { metresInDegree } from "@areaframe/geo/crs";
import { metresBetween, NearbyPlaces, type Place } from "@areaframe/geo/points";
import { stepOf } from "./coordinate-columns.ts";

/** A row of a sample. Its place is NaN where it has none. */
export interface Sighting extends Place {
  id?: string;
  /** How far from its point it may lie, in metres: by rounding, or as the mean of a plot's samples. */
  rounding: number;
  /** What the design says of it, such as its stratum, on which the rows of a point must agree. */
  kind?: string;
  /** Its file, or whatever else tells one labelling of the points from another. */
  source?: unknown;
}

export interface Identities<Row> {
  /** The rows of each point, in the order of their first rows. */
  points: Row[][];
  /** Pairs of rows that have one identifier, but are of different points. */
  namesakes: [Row, Row][];
  /** Pairs that have different identifiers, but were joined by their place. */
  renamed: [Row, Row][];
  /** Pairs that may be at one place, but were kept apart. */
  neighbours: [Row, Row][];
}

/** Rows with one identifier may lie this many metres apart, as plots have a size and devices an error. */
const usualReach = 50;
/** No plot is wider, in metres. */
const widestPlot = 3000;
/** An identifier that many places share names no point, and searching them all would be slow. */
const mostSearched = 20;

/** What a change of system, or single precision, does to a place. */
const leastRounding = 1;

const decimalsOf = (value: number): number =>
  String(Number(value.toPrecision(15))).split(".")[1]?.length ?? 0;

/** How far each place may lie from what was rounded or cut to give it. Zeros at the end of a number are not seen. */
export function roundingOf(x: readonly number[], y: readonly number[], isGeographic: boolean): number[] {
  const [acrossOf, downOf] = [x, y].map((values) => {
    const decimals = values.map(decimalsOf);
    const most = decimals.reduce((largest, own) => Math.max(largest, own), 0);
    return decimals.map((own) => 10 ** -Math.max(own, most - 1) * (isGeographic ? metresInDegree : 1));
  });
  return acrossOf.map((across, i) => {
    const step = isGeographic ? stepOf(x[i], y[i], true) : 0;
    const ofSeconds = step === 1 / 60 || step === 1 / 3600 ? Math.SQRT2 * step * metresInDegree : 0;
    return Math.max(Math.hypot(across, downOf[i]), ofSeconds) + leastRounding;
  });
}

export const hasPlace = ({ lon, lat }: Place): boolean => !Number.isNaN(lon + lat);

function medianOf(values: number[]): number {
  return values.sort((a, b) => a - b)[(values.length - 1) >> 1] ?? 0;
}

/**
 * How far apart the samples of a plot may lie, where a file does not say. Rows that share an identifier are a plot
 * if they lie much closer together than others do. Those of two projects that were numbered alike do not.
 */
export function plotReachOf(rows: readonly Sighting[]): number {
  const placed = rows.filter((row) => hasPlace(row) && row.id !== undefined);
  const plots = [...groupBy(placed, ({ id }) => id).values()];
  const within = medianOf(
    plots
      .flatMap((own) => own.slice(1).map((row, i) => metresBetween(own[i], row)))
      .filter((metres) => metres > 1),
  );
  const between = medianOf(
    plots.map(([row], i) => metresBetween(row, plots[(i + (plots.length >> 1)) % plots.length][0])),
  );
  return within < between / 10 ? Math.min(Math.max(usualReach, 5 * within), widestPlot) : usualReach;
}

/** Groups the rows that share an identifier and lie within some metres of the first or the latest of them. */
export function groupByName<Row extends Sighting>(
  rows: readonly Row[],
  reach: number,
): Pick<Identities<Row>, "points" | "namesakes"> {
  const points: Row[][] = [];
  const namesakes: [Row, Row][] = [];
  const byName = new Map<string, { rows: Row[]; placed: Row[] }[]>();
  for (const row of rows) {
    const earlier = (row.id !== undefined && byName.get(row.id)) || [];
    const isNear = (other: Row): boolean =>
      metresBetween(other, row) <= reach + Math.min(row.rounding + other.rounding, widestPlot);
    let point = earlier.find(
      ({ rows: [first], placed }) =>
        first.kind === row.kind && (!hasPlace(row) || placed.length === 0 || placed.some(isNear)),
    );
    if (!point) {
      if (earlier.length) namesakes.push([earlier[0].rows[0], row]);
      point = { rows: [], placed: [] };
      points.push(point.rows);
      if (row.id !== undefined) byName.set(row.id, [...earlier.slice(-mostSearched), point]);
    }
    point.rows.push(row);
    if (hasPlace(row)) point.placed = [point.placed[0] ?? row, row];
  }
  return { points, namesakes };
}

export interface IdentityRule {
  /** The side of the map's pixels in metres, where a map is read at the points. */
  pixel?: number;
  /** Whether the identifiers are beyond doubt, so that no place joins two of them. */
  trustsNames?: boolean;
}

/** What is assumed of a map that is not read. */
const usualPixel = 10;

export function identifyPoints<Row extends Sighting>(
  rows: readonly Row[],
  { pixel, trustsNames }: IdentityRule,
): Identities<Row> {
  const side = pixel ?? usualPixel;
  const { points: named, namesakes } = groupByName(rows, usualReach);
  const placed = named.flatMap((own) => {
    const [row] = own.filter(hasPlace).sort((a, b) => a.rounding - b.rounding);
    return row ? { own, row } : [];
  });
  const nearby = new NearbyPlaces(placed.map(({ row }) => row));
  const isOnePoint = (a: Row, b: Row, metres: number): boolean => {
    const rounding = Math.max(a.rounding, b.rounding);
    if (trustsNames || a.kind !== b.kind || metres > Math.max(side / 10, Math.min(rounding, 0.49 * side)))
      return false;
    // Coarse coordinates, such as a village's, are shared by points that differ.
    return rounding <= side || a.source !== b.source || (pixel !== undefined && (a.id ?? b.id) === undefined);
  };
  const [renamed, shared, near]: [Row, Row][][] = [[], [], []];
  const joined = new Set<Row[]>();
  const firstAt = new Map<string, (typeof placed)[number]>();
  for (const [i, entry] of placed.entries()) {
    const { own, row } = entry;
    const key = `${row.lon} ${row.lat}`;
    // Rows at the very same place need no search, however many they are.
    const twin = firstAt.get(key);
    const others = twin
      ? [{ ...twin, metres: 0 }]
      : nearby
          .within(row, Math.max(side / 2, Math.min(row.rounding, usualReach)))
          .filter(({ index }) => index < i)
          .map(({ index, metres }) => ({ ...placed[index], metres }));
    const same = others.find((other) => isOnePoint(other.row, row, other.metres));
    if (same) {
      if (same.row.id !== row.id) renamed.push([same.row, row]);
      for (const label of own) same.own.push(label);
      joined.add(own);
      entry.own = same.own;
    } else if (twin) shared.push([twin.row, row]);
    else if (others[0] && others[0].row.source !== row.source) near.push([others[0].row, row]);
    if (!twin) firstAt.set(key, entry);
  }
  const points = named.filter((own) => !joined.has(own));
  // Two samples have some near points by chance, and two copies of one have little else.
  const neighbours = near.length > points.length / 4 ? [...shared, ...near] : shared;
  return { points, namesakes, renamed, neighbours };
}
