import { AreaframeError, type Warn } from "@areaframe/base";
import { wrapLongitudes } from "../polygons/antimeridian.ts";
import { PolygonBuilder } from "../polygons/builder.ts";
import type { PolygonSet } from "../polygons/polygon-set.ts";
import { boundsOf } from "../polygons/rings.ts";
import type { Crs } from "./crs.ts";
import { groundOf } from "./ground.ts";
import type { Transform } from "./projection.ts";

/** A point in the source system, and at (u, v) in the target. */
interface Vertex {
  x: number;
  y: number;
  u: number;
  v: number;
}

/** A longer edge is always split: it could bend in an S, with its middle on the chord. In metres. */
const longestEdge = 20_000;
/** No straight edge is taken to bend more tightly than this radius in another system. In metres. */
const tightestBend = 100_000;
/** An edge this short that still strays from its chord spans a tear in the projection. In metres. */
const shortestEdge = 1e-4;

/** Halving may give 50 vertices for each one, and this many more. A small file then cannot fill the memory. */
const spareVertices = 4_000_000;

/** Whether two systems are the same by definition. Equivalent ones written differently are not. */
export function sameCrs(first: Crs, second: Crs): boolean {
  return first.definition === second.definition && first.datum === second.datum;
}

/** Whether the transform leaves the corners and middle of the points' extent in place, to the 5 mm of proj4's series. */
function movesNothing(coordinates: ArrayLike<number>, transform: Transform, metresPerUnit: number): boolean {
  const [west, south, east, north] = boundsOf(coordinates);
  return [west, (west + east) / 2, east].every((x) =>
    [south, (south + north) / 2, north].every((y) => {
      const moved = transform(x, y);
      return Math.hypot(moved.x - x, moved.y - y) * metresPerUnit < 0.005;
    }),
  );
}

/**
 * Whether two systems mean the same, however they are written, over the extent of these points. Those that lie off
 * the globe, as the corners of a world map may, say nothing.
 */
export async function agreeOver(coordinates: ArrayLike<number>, first: Crs, second: Crs): Promise<boolean> {
  if (sameCrs(first, second)) return true;
  let isDoubtful = false;
  const doubt = (): void => {
    isDoubtful = true;
  };
  const { transformBetween } = await import("./projection.ts");
  const [there, back] = [second, first].map((to) => transformBetween(first, to, doubt));
  const [west, south, east, north] = boundsOf(coordinates);
  const shares = [0, 0.25, 0.5, 0.75, 1];
  const gaps = shares.flatMap((across) =>
    shares.flatMap((up) => {
      const [x, y] = [west + across * (east - west), south + up * (north - south)];
      const [moved, kept] = [there(x, y), back(x, y)];
      return Number.isNaN(kept.x) ? [] : Math.hypot(moved.x - kept.x, moved.y - kept.y);
    }),
  );
  const { metresPerUnit } = await groundOf(first);
  return !isDoubtful && gaps.length > 0 && gaps.every((gap) => gap * metresPerUnit < 0.01);
}

/**
 * The polygons in another system. An edge is straight in its own system, so it is halved until it lies within
 * `tolerance`, in target units, of its true course. Every step is symmetric in the edge's ends: neighbours that
 * share an edge get the same vertices. Between equivalent systems the set itself is returned.
 */
export async function reprojectPolygons(
  set: PolygonSet,
  from: Crs,
  to: Crs,
  tolerance: number,
  warn: Warn,
): Promise<PolygonSet> {
  if (sameCrs(from, to) || set.coordinates.length === 0) return set;
  const { transformBetween } = await import("./projection.ts");
  const transform = transformBetween(from, to, warn, boundsOf(set.coordinates));
  const { metresPerUnit } = await groundOf(from);
  if (movesNothing(set.coordinates, transform, metresPerUnit)) return set;

  const { coordinates, ringStarts, polygonStarts, featureStarts } = set;
  const maxVertices = spareVertices + 25 * coordinates.length;
  const builder = new PolygonBuilder(
    `The layer, with its long edges bent to fit ${to.name},`,
    { maxVertices },
    coordinates.length,
  );
  let feature = 0;
  const misfit = (x: number, y: number): AreaframeError => {
    const message = `Feature ${feature + 1} reaches (${[x, y].map((value) => Number(value.toPrecision(9))).join(", ")}) in ${from.name}, which cannot be drawn in ${to.name}. Check that the polygons are in ${from.name}.`;
    return new AreaframeError("input", message, { row: feature + 1 });
  };
  const place = (x: number, y: number): Vertex => {
    const { x: u, y: v } = transform(x, y);
    if (Number.isNaN(u)) throw misfit(x, y);
    return { x, y, u, v };
  };
  const across = (difference: number): number =>
    to.geographic && Math.abs(difference) > 180 ? difference - 360 * Math.sign(difference) : difference;

  const densify = (start: Vertex, end: Vertex): void => {
    const length = Math.sqrt((end.x - start.x) ** 2 + (end.y - start.y) ** 2) * metresPerUnit;
    const chord = Math.sqrt(across(end.u - start.u) ** 2 + (end.v - start.v) ** 2);
    if (length < longestEdge && (chord * length) / (8 * tightestBend) < tolerance && chord < 1e3 * length)
      return;
    const middle = place((start.x + end.x) / 2, (start.y + end.y) / 2);
    const strayU = across(start.u - middle.u) + across(end.u - middle.u);
    const strayV = start.v - middle.v + (end.v - middle.v);
    if (length < longestEdge && Math.hypot(strayU, strayV) <= 2 * tolerance) return;
    if (length < shortestEdge) {
      if (to.geographic) return;
      throw misfit(middle.x, middle.y);
    }
    densify(start, middle);
    builder.vertex(middle.u, middle.v);
    densify(middle, end);
  };

  for (; feature < featureStarts.length - 1; feature++) {
    for (let polygon = featureStarts[feature]; polygon < featureStarts[feature + 1]; polygon++) {
      for (let ring = polygonStarts[polygon]; ring < polygonStarts[polygon + 1]; ring++) {
        const first = place(coordinates[2 * ringStarts[ring]], coordinates[2 * ringStarts[ring] + 1]);
        let start = first;
        for (let next = ringStarts[ring] + 1; next <= ringStarts[ring + 1]; next++) {
          const end =
            next < ringStarts[ring + 1] ? place(coordinates[2 * next], coordinates[2 * next + 1]) : first;
          builder.vertex(start.u, start.v);
          densify(start, end);
          start = end;
        }
        builder.endRing();
      }
      builder.endPolygon();
    }
    builder.endFeature();
  }
  return to.geographic
    ? wrapLongitudes(builder.finish(), -180, (step) => Math.abs(step) > 180)
    : builder.finish();
}
