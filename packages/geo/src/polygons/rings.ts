/** Plane geometry of rings, each given as x, y, x, y, … */
import type { PolygonSet } from "./polygon-set.ts";

export type Bounds = [west: number, south: number, east: number, north: number];

export function ringOf({ coordinates, ringStarts }: PolygonSet, ring: number): Float64Array {
  return coordinates.subarray(2 * ringStarts[ring], 2 * ringStarts[ring + 1]);
}

/** A feature's polygons, each as its outline and then its holes. */
export function polygonsOf(set: PolygonSet, feature: number): Float64Array[][] {
  const polygons: Float64Array[][] = [];
  for (let polygon = set.featureStarts[feature]; polygon < set.featureStarts[feature + 1]; polygon++) {
    const first = set.polygonStarts[polygon];
    polygons.push(
      Array.from({ length: set.polygonStarts[polygon + 1] - first }, (_, i) => ringOf(set, first + i)),
    );
  }
  return polygons;
}

export function boundsOf(coordinates: ArrayLike<number>): Bounds {
  let west = Infinity;
  let south = Infinity;
  let east = -Infinity;
  let north = -Infinity;
  for (let at = 0; at < coordinates.length; at += 2) {
    const x = coordinates[at];
    const y = coordinates[at + 1];
    if (x < west) west = x;
    if (x > east) east = x;
    if (y < south) south = y;
    if (y > north) north = y;
  }
  return [west, south, east, north];
}

export function encloses(outer: Bounds, inner: Bounds): boolean {
  return outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3];
}

/** Positive for a ring that runs anticlockwise. Measured from the first vertex, to keep precision far from the origin. */
export function signedArea(ring: ArrayLike<number>): number {
  let twice = 0;
  for (let at = 2; at + 3 < ring.length; at += 2)
    twice +=
      (ring[at] - ring[0]) * (ring[at + 3] - ring[1]) - (ring[at + 2] - ring[0]) * (ring[at + 1] - ring[1]);
  return twice / 2;
}
