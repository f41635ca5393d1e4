import { PolygonBuilder } from "./builder.ts";
import type { PolygonSet } from "./polygon-set.ts";
import { boundsOf, polygonsOf } from "./rings.ts";

/** Whether a step in longitude between two vertices is really a short one the other way round the globe. */
export type IsJump = (step: number) => boolean;

/** The features that have an edge which jumps. */
export function jumpingFeatures(set: PolygonSet, isJump: IsJump): number[] {
  const [west, , east] = boundsOf(set.coordinates);
  if (east - west <= 180) return [];
  const jumps = (ring: Float64Array): boolean =>
    ring.some((x, at) => at % 2 === 0 && isJump(ring[(at + 2) % ring.length] - x));
  const features = Array.from({ length: set.featureStarts.length - 1 }, (_, feature) => feature);
  return features.filter((feature) => polygonsOf(set, feature).flat().some(jumps));
}

/** The ring with continuous longitudes. One that goes round the globe is closed over the nearer pole. */
function unwrap(ring: Float64Array, isJump: IsJump): number[] {
  const unwrapped = [ring[0], ring[1]];
  let shift = 0;
  for (let at = 2; at <= ring.length; at += 2) {
    const x = ring[at % ring.length];
    if (isJump(x - ring[at - 2])) shift -= 360 * Math.sign(x - ring[at - 2]);
    unwrapped.push(x + shift, ring[(at + 1) % ring.length]);
  }
  const [, south, , north] = boundsOf(ring);
  const pole = south + north < 0 ? -90 : 90;
  if (shift !== 0) unwrapped.push(ring[0] + shift, pole, ring[0], pole);
  return unwrapped;
}

/** The part of a ring east (side 1) or west (side −1) of a meridian, by Sutherland and Hodgman's method. */
function clip(ring: number[], meridian: number, side: number): number[] {
  const kept: number[] = [];
  for (let at = 0; at < ring.length; at += 2) {
    const next = (at + 2) % ring.length;
    const here = (ring[at] - meridian) * side;
    if (here >= 0) kept.push(ring[at], ring[at + 1]);
    if (here * (ring[next] - meridian) * side >= 0) continue;
    // Measured from the western end, so that neighbours cut a shared edge at the same point.
    const [from, to] = ring[at] < ring[next] ? [at, next] : [next, at];
    const share = (meridian - ring[from]) / (ring[to] - ring[from]);
    kept.push(meridian, ring[from + 1] + share * (ring[to + 1] - ring[from + 1]));
  }
  return kept;
}

/** The parts of a ring within the 360° from `start`, moved to begin at `west`. */
function partWithin(ring: number[], start: number, west: number): number[] {
  const part = clip(clip(ring, start, 1), start + 360, -1);
  const bounds = boundsOf(part);
  return bounds[2] > bounds[0] ? part.map((value, at) => (at % 2 ? value : value + (west - start))) : [];
}

/**
 * Polygons in longitude and latitude, with longitudes from `west` to `west + 360`. Those that cross that seam
 * are cut along it. The set itself is returned if it needs no change.
 */
export function wrapLongitudes(set: PolygonSet, west: number, isJump: IsJump = () => false): PolygonSet {
  const bounds = boundsOf(set.coordinates);
  if (bounds[0] >= west && bounds[2] <= west + 360 && jumpingFeatures(set, isJump).length === 0) return set;
  const builder = new PolygonBuilder("The layer", {}, set.coordinates.length);
  for (let feature = 0; feature < set.featureStarts.length - 1; feature++) {
    for (const polygon of polygonsOf(set, feature)) {
      const [outline, ...holes] = polygon.map((ring) => unwrap(ring, isJump));
      const [left, , right] = boundsOf(outline);
      if (right - left > 720) throw builder.fault("winds round the globe more than once. Correct it.");
      const movedHoles = holes.map((hole) => {
        const shift = 360 * Math.round(((left + right) / 2 - hole[0]) / 360);
        return hole[0] >= left && hole[0] <= right
          ? hole
          : hole.map((value, at) => (at % 2 ? value : value + shift));
      });
      for (let start = west + 360 * Math.floor((left - west) / 360); start < right; start += 360) {
        for (const ring of [outline, ...movedHoles]) builder.ring(partWithin(ring, start, west));
        builder.endPolygon();
      }
    }
    builder.endFeature();
  }
  return builder.finish();
}
