/** Zones as shapes in longitude and latitude, for output. */
import type { Outline, Warn } from "@areaframe/base";
import { type Crs, longitudeLatitude } from "../crs/crs.ts";
import { reprojectPolygons } from "../crs/reproject.ts";
import { wrapLongitudes } from "./antimeridian.ts";
import type { PolygonSet } from "./polygon-set.ts";
import { polygonsOf, signedArea } from "./rings.ts";
import { simplifyPolygons, simplifyRing, sizeOf } from "./simplify.ts";

type Position = [longitude: number, latitude: number];

export type ZoneGeometry =
  { type: "Polygon"; coordinates: Position[][] } | { type: "MultiPolygon"; coordinates: Position[][][] };

/** Features with the zone that each belongs to: `ids.codes` gives its index in `ids.names`. */
export interface LabelledPolygons {
  polygons: PolygonSet;
  crs: Crs;
  ids: { names: readonly string[]; codes: ArrayLike<number> };
}

/** Outlines are true to about one part in this many of the whole map's width. */
const drawingSize = 1500;
/** Beyond five vertices for each zone, outlines are made coarser until they have no more than this many. */
const drawingVertices = 30_000;

async function inDegrees(
  { polygons, crs }: LabelledPolygons,
  tolerance: number,
  warn: Warn,
): Promise<PolygonSet> {
  return wrapLongitudes(await reprojectPolygons(polygons, crs, longitudeLatitude, tolerance, warn), -180);
}

function polygonsByZone(set: PolygonSet, { names, codes }: LabelledPolygons["ids"]): Float64Array[][][] {
  const zones = names.map((): Float64Array[][] => []);
  for (let feature = 0; feature < codes.length; feature++)
    for (const polygon of polygonsOf(set, feature)) zones[codes[feature]].push(polygon);
  return zones;
}

/** A ring as GeoJSON has it: closed, and here rounded. */
function positionsOf(ring: ArrayLike<number>, decimals: number): Position[] {
  const factor = 10 ** decimals;
  const positions: Position[] = [];
  for (let i = 0; i <= ring.length; i += 2) {
    const at = i % ring.length;
    // Adding zero turns −0 into the 0 that JSON would make of it.
    positions.push([
      Math.round(ring[at] * factor) / factor + 0,
      Math.round(ring[at + 1] * factor) / factor + 0,
    ]);
  }
  return positions;
}

/**
 * Each zone's features as one RFC 7946 geometry, in the order of `ids.names`; null for a zone with no polygon.
 * Outlines run anticlockwise and holes clockwise. Borders between the features of one zone are kept.
 */
export async function zoneGeometries(zones: LabelledPolygons, warn: Warn): Promise<(ZoneGeometry | null)[]> {
  const set = await inDegrees(zones, 1e-6, warn);
  const { names, codes } = zones.ids;
  // Each zone's features, as a linked list.
  const [firsts, nexts] = [names, codes].map(({ length }) => new Int32Array(length).fill(-1));
  const counts = new Int32Array(names.length);
  for (let feature = codes.length - 1; feature >= 0; feature--) {
    nexts[feature] = firsts[codes[feature]];
    firsts[codes[feature]] = feature;
    counts[codes[feature]] += set.featureStarts[feature + 1] - set.featureStarts[feature];
  }
  const positions = (ring: Float64Array, index: number): Position[] => {
    const points = positionsOf(ring, 9);
    return signedArea(ring) > 0 === (index === 0) ? points : points.reverse();
  };
  // Positions take ten times the memory of the flat arrays, so they are made each time that they are read.
  const coordinates = {
    enumerable: true,
    get(this: { zone: number }): Position[][] | Position[][][] {
      const polygons: Position[][][] = [];
      for (let feature = firsts[this.zone]; feature >= 0; feature = nexts[feature])
        for (const rings of polygonsOf(set, feature)) polygons.push(rings.map(positions));
      return polygons.length > 1 ? polygons : polygons[0];
    },
  };
  return Array.from(counts, (count, zone) =>
    count === 0
      ? null
      : (Object.defineProperties(
          { type: count > 1 ? "MultiPolygon" : "Polygon" },
          { coordinates, zone: { value: zone } },
        ) as ZoneGeometry),
  );
}

/**
 * Each zone simplified for drawing. Specks are left out, but every zone with a polygon keeps its largest ring.
 * Zones on both sides of the antimeridian are drawn together, with longitudes beyond 180.
 */
export async function simplifiedOutlines(zones: LabelledPolygons): Promise<Outline[]> {
  const { polygons, crs } = zones;
  // Fewer vertices are then left to reproject.
  const thinned = crs.geographic
    ? polygons
    : simplifyPolygons(polygons, sizeOf(polygons.coordinates) / drawingSize / 2);
  // A datum shift is too small to see.
  let set = await inDegrees({ ...zones, polygons: thinned }, 1e-4, () => {});
  if (sizeOf(set.coordinates) > 180) {
    const pacific = wrapLongitudes(set, 0);
    if (sizeOf(pacific.coordinates) < 180) set = pacific;
  }
  const shapes = polygonsByZone(set, zones.ids).map((own) =>
    own.flat().map((ring) => ({ ring, size: sizeOf(ring) })),
  );
  const draw = (tolerance: number): Outline[] =>
    shapes.flatMap((shape, zone) => {
      const largest = shape.reduce((best, other) => (other.size > best.size ? other : best), shape[0]);
      const rings = shape.flatMap(({ ring, size }) => {
        if (ring !== largest.ring && size < 2 * tolerance) return [];
        const allowed = Math.min(tolerance, size / 5);
        return [positionsOf(simplifyRing(ring, allowed), Math.min(9, Math.ceil(-Math.log10(allowed / 2))))];
      });
      return rings.length ? { area: zones.ids.names[zone], rings } : [];
    });
  let tolerance = sizeOf(set.coordinates) / drawingSize;
  for (let attempt = 1; ; attempt++, tolerance *= 2) {
    const outlines = draw(tolerance);
    const vertices = outlines.reduce((sum, { rings }) => sum + rings.flat().length, 0);
    if (attempt === 4 || vertices <= drawingVertices + 5 * outlines.length) return outlines;
  }
}
