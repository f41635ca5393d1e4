import Flatbush from "flatbush";
import { boundsOf, encloses, signedArea } from "./rings.ts";

/** Whether a point is inside a ring, or `undefined` if it is on it. */
function isInside(x: number, y: number, ring: Float64Array): boolean | undefined {
  let inside = false;
  for (let at = 0, before = ring.length - 2; at < ring.length; before = at, at += 2) {
    const startY = ring[before + 1] - y;
    const endY = ring[at + 1] - y;
    if (startY * endY > 0) continue;
    const startX = ring[before] - x;
    const endX = ring[at] - x;
    const side = startX * endY - endX * startY;
    if (side === 0 && startX * endX <= 0) return undefined;
    if (startY > 0 !== endY > 0 && side > 0 === endY > startY) inside = !inside;
  }
  return inside;
}

/** A hole may touch its outline, so the first of its vertices that is not on it decides. */
function holds(outline: Float64Array, hole: Float64Array): boolean {
  for (let at = 0; at < Math.min(hole.length, 16); at += 2) {
    const inside = isInside(hole[at], hole[at + 1], outline);
    if (inside !== undefined) return inside;
  }
  return true;
}

/** A hole within the bounds of only one outline is tested against it only if that has fewer coordinates than this. */
const longestTested = 10_000;

/**
 * Groups a shapefile's rings into polygons. Outlines should run clockwise and holes the other way, but the largest
 * ring is an outline however it runs. A hole belongs to the smallest outline around it; with none, it is an outline.
 * `spend` is told of each comparison, since contrived nests need a quadratic number.
 */
export function nestRings(rings: Float64Array[], spend: (steps: number) => void): Float64Array[][] {
  if (rings.length < 2) return [rings];
  const areas = rings.map(signedArea);
  const largest = areas.reduce((best, area) => (Math.abs(area) > Math.abs(best) ? area : best));
  const isHole = (ring: number): boolean => areas[ring] * largest < 0;
  const outlines = rings.flatMap((ring, i) =>
    isHole(i) ? [] : { size: Math.abs(areas[i]), bounds: boundsOf(ring), polygon: [ring] },
  );
  const polygons = outlines.map(({ polygon }) => polygon);
  if (outlines.length === rings.length) return polygons;

  const index = new Flatbush(outlines.length);
  for (const { bounds } of outlines) index.add(...bounds);
  index.finish();
  rings.forEach((hole, i) => {
    if (!isHole(i)) return;
    const bounds = boundsOf(hole);
    const near = index.search(...bounds).map((found) => outlines[found]);
    spend(20 * near.length);
    const around = near.filter((outline) => encloses(outline.bounds, bounds)).sort((a, b) => a.size - b.size);
    const owner = around.find(({ polygon: [outline] }, rank) => {
      if (rank === around.length - 1 && outline.length > longestTested) return true;
      spend(outline.length / 2);
      return holds(outline, hole);
    });
    if (owner) owner.polygon.push(hole);
    else polygons.push([hole]);
  });
  return polygons;
}
