import { AreaframeError } from "@areaframe/base";
import type { Crs } from "../crs/crs.ts";
import { squareMetresInHectare } from "../crs/crs.ts";
import { type Ground, groundAreaScale, groundOf, radiansPerDegree } from "../crs/ground.ts";
import type { PolygonSet } from "./polygon-set.ts";
import { polygonsOf, signedArea } from "./rings.ts";

/** Edges are integrated in pieces of at most this many metres. */
const longestPiece = 50_000;
const mostPieces = 1000;

/** Square metres between the equator and a latitude, for a radian of longitude (Snyder 1987, equation 3-12). */
function zoneArea({ semiMajorAxis, squaredEccentricity }: Ground, latitude: number): number {
  const sine = Math.sin(latitude * radiansPerDegree);
  const eccentricity = Math.sqrt(squaredEccentricity);
  const q = sine / (1 - squaredEccentricity * sine ** 2) + Math.atanh(eccentricity * sine) / eccentricity;
  return (semiMajorAxis ** 2 * (1 - squaredEccentricity) * q) / 2;
}

/** Green's theorem: the integral of `zoneArea` over longitude, by trapezoids with Richardson's extrapolation. */
function ringArea(ring: Float64Array, ground: Ground, geographic: boolean): number {
  const step = (from: number, to: number): number =>
    (geographic ? to - from : to - from - 360 * Math.round((to - from) / 360)) * radiansPerDegree;
  let start = ground.toLongitudeLatitude(ring[0], ring[1]);
  const base = zoneArea(ground, start.y);
  let startHeight = 0;
  let area = 0;
  let turn = 0;
  for (let at = 0; at < ring.length; at += 2) {
    const dx = ring[(at + 2) % ring.length] - ring[at];
    const dy = ring[(at + 3) % ring.length] - ring[at + 1];
    const pieces = Math.min(
      mostPieces,
      Math.ceil((Math.hypot(dx, dy) * ground.metresPerUnit) / longestPiece),
    );
    const along = (share: number): typeof start =>
      ground.toLongitudeLatitude(ring[at] + share * dx, ring[at + 1] + share * dy);
    for (let piece = 1; piece <= pieces; piece++) {
      const middle = along((piece - 0.5) / pieces);
      const end = along(piece / pieces);
      const middleHeight = zoneArea(ground, middle.y) - base;
      const endHeight = zoneArea(ground, end.y) - base;
      const first = step(start.x, middle.x);
      const second = step(middle.x, end.x);
      const fine = (first * (startHeight + middleHeight) + second * (middleHeight + endHeight)) / 2;
      const coarse = ((first + second) * (startHeight + endHeight)) / 2;
      area += fine + (fine - coarse) / 3;
      turn += first + second;
      start = end;
      startHeight = endHeight;
    }
  }
  // A ring whose longitudes go full circle holds a pole, and is measured from there.
  const pole = Math.abs(turn) > Math.PI ? zoneArea(ground, 90 * Math.sign(start.y)) - base : 0;
  return Math.abs(area - pole * turn);
}

async function ringMeasure(crs: Crs): Promise<(ring: Float64Array) => number> {
  const scale = await groundAreaScale(crs);
  if (typeof scale === "number") return (ring) => Math.abs(signedArea(ring)) * scale;
  const ground = await groundOf(crs);
  return (ring) => ringArea(ring, ground, crs.geographic);
}

/** Each feature's area on the ellipsoid, in hectares, without its holes. Edges are straight in `crs`. */
export async function groundHectares(set: PolygonSet, crs: Crs): Promise<Float64Array> {
  const measure = await ringMeasure(crs);
  return Float64Array.from({ length: set.featureStarts.length - 1 }, (_, feature) => {
    let area = 0;
    for (const rings of polygonsOf(set, feature))
      area += Math.max(
        0,
        rings.reduce((sum, ring, i) => sum + (i ? -1 : 1) * measure(ring), 0),
      );
    if (!Number.isNaN(area)) return area / squareMetresInHectare;
    const message = `Feature ${feature + 1} lies off the globe in ${crs.name}. Check the coordinate system of the polygons.`;
    throw new AreaframeError("input", message, { row: feature + 1 });
  });
}
