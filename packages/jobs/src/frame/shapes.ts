import type { Warn } from "@areaframe/base";
import { loadPieceShapes, type Segments, type ShapedPiece } from "@areaframe/geo/grid";
import { zoneGeometries } from "@areaframe/geo/polygons";
import type { Shapes } from "../framework/job.ts";
import type { Land } from "./read-land.ts";

/** Each segment's polygon. Together they cover the areas, with the corners that held no pixel. */
export async function segmentShapes(
  { grid, areas, strata }: Land,
  segments: Segments,
  warn: Warn,
): Promise<Shapes> {
  const { shapePieces, dissolve } = await loadPieceShapes();
  const groups: ShapedPiece[][] = new Array(segments.list.length).fill([]);
  for (const piece of await shapePieces(grid, areas, strata, warn)) {
    const segment = segments.holding(piece);
    // Most segments are one piece, and `push` would make room for many.
    if (segment >= 0) groups[segment] = groups[segment].concat(piece);
  }
  const ids = { names: groups.map(() => ""), codes: Int32Array.from(groups.keys()) };
  return zoneGeometries({ polygons: dissolve(groups, grid), crs: grid.crs, ids }, warn);
}
