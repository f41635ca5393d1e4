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
  const groups = segments.list.map((): ShapedPiece[] => []);
  for (const piece of await shapePieces(grid, areas, strata, warn))
    groups[segments.holding(piece)]?.push(piece);
  const ids = { names: groups.map(() => ""), codes: [...groups.keys()] };
  return zoneGeometries({ polygons: dissolve(groups, grid), crs: grid.crs, ids }, warn);
}
