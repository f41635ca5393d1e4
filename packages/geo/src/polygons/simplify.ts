/** Douglas and Peucker's simplification, on rings as x, y, x, y, … */
import { PolygonBuilder } from "./builder.ts";
import type { PolygonSet } from "./polygon-set.ts";
import { boundsOf, polygonsOf } from "./rings.ts";

/** The larger side of the box round some points. */
export function sizeOf(coordinates: Float64Array): number {
  const [west, south, east, north] = boundsOf(coordinates);
  return Math.max(east - west, north - south);
}

/** The offset of the vertex between two others that lies farthest from their chord, or −1 if all are within `tolerance`. */
function farthestBetween(ring: Float64Array, first: number, last: number, tolerance: number): number {
  const x = ring[first];
  const y = ring[first + 1];
  const across = ring[last % ring.length] - x;
  const up = ring[(last % ring.length) + 1] - y;
  const inverse = across || up ? 1 / (across * across + up * up) : 0;
  let farthest = -1;
  let most = tolerance * tolerance;
  for (let at = first + 2; at < last; at += 2) {
    let east = ring[at] - x;
    let north = ring[at + 1] - y;
    const along = (east * across + north * up) * inverse;
    const share = Math.min(1, Math.max(0, along));
    east -= share * across;
    north -= share * up;
    if (east * east + north * north <= most) continue;
    most = east * east + north * north;
    farthest = at;
  }
  return farthest;
}

/** Some of a ring's vertices, from its first, that keep within `tolerance` of all. A sliver keeps four. */
export function simplifyRing(ring: Float64Array, tolerance: number): number[] {
  const kept: number[] = [];
  // The offset of the ring's length stands for its first vertex again.
  const ends = [ring.length];
  for (let first = 0; ends.length; ) {
    const farthest = farthestBetween(ring, first, ends[ends.length - 1], tolerance);
    if (farthest >= 0) ends.push(farthest);
    else {
      kept.push(ring[first], ring[first + 1]);
      first = ends.pop() as number;
    }
  }
  if (kept.length >= 6) return kept;
  const offsets = new Set([0, 1, 2, 3].map((i) => 2 * Math.floor((i * ring.length) / 8)));
  return [...offsets].flatMap((at) => [ring[at], ring[at + 1]]);
}

/** Every ring, true to `tolerance`, or to a tenth of its own size if that is less. */
export function simplifyPolygons(set: PolygonSet, tolerance: number): PolygonSet {
  const builder = new PolygonBuilder("The layer");
  for (let feature = 0; feature + 1 < set.featureStarts.length; feature++) {
    for (const rings of polygonsOf(set, feature)) {
      for (const ring of rings) builder.ring(simplifyRing(ring, Math.min(tolerance, sizeOf(ring) / 10)));
      builder.endPolygon();
    }
    builder.endFeature();
  }
  return builder.finish();
}
