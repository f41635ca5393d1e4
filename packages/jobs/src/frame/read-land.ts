/** The polygons, and the grid that is laid over them. */
import { AreaframeError, countOf, formatNumber } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { groundAreaScale } from "@areaframe/geo/crs";
import { layGrid, loadPieceShapes, type ShapedPiece, type SquareGrid, stripsOf } from "@areaframe/geo/grid";
import { boundsOf, groundHectares, type PolygonSet } from "@areaframe/geo/polygons";
import { cornersOf, type RasterMap } from "@areaframe/geo/raster";
import type { JobContext } from "../framework/context.ts";
import { checkRowCount } from "../framework/spending.ts";
import { usageError } from "../framework/usage.ts";
import { missesMap, onMap } from "../land/on-map.ts";
import { readZones, type Zones } from "../shared/zones.ts";
import type { FrameOptions } from "./options.ts";

export interface Land {
  grid: SquareGrid;
  areas: Zones;
  strata?: Zones;
  rows: Zones;
  columns: Zones;
}

const mostSegments = 2_000_000;
/** The most rows and columns together. Land far apart makes many, however few the segments. */
const mostStrips = 200_000;
/** A row of the result, with its polygon, in steps of `Limits.work`. */
const stepsPerSegment = 200;
const largerSegments =
  "Give a larger --segment-size, which is in hectares unless --unit says acres, or fewer areas.";

function touches([west, south, east, north]: number[], other: number[]): boolean {
  return west <= other[2] && east >= other[0] && south <= other[3] && north >= other[1];
}

async function checkSize(
  region: PolygonSet,
  map: RasterMap,
  size: number,
  context: JobContext,
): Promise<void> {
  const [west, south, east, north] = boundsOf(region.coordinates);
  const scale = await groundAreaScale(map.crs);
  const [, b, c, , e, f] = map.transform;
  const perUnit = typeof scale === "number" ? scale : scale((west + east) / 2, (south + north) / 2);
  const pixel = (Math.abs(b * f - c * e) * perUnit) / 10_000;
  if (size < 0.99 * pixel)
    throw usageError(
      "segmentSize",
      `${formatNumber(size)} ha is less than a pixel of ${map.name}, ${formatNumber(pixel)} ha. Give the segment's area in hectares, or in acres with --unit acres.`,
    );
  const count = Math.ceil(sum(await groundHectares(region, map.crs)) / size);
  if (count > mostSegments) {
    const message = `The frame would have about ${countOf(count, "segment")}, and the limit is ${countOf(mostSegments, "segment")}. ${largerSegments}`;
    throw new AreaframeError("limit", message, { option: "segmentSize" });
  }
  checkRowCount(context, count, largerSegments);
  context.spend(count * stepsPerSegment, largerSegments);
}

export async function readLand(map: RasterMap, options: FrameOptions, context: JobContext): Promise<Land> {
  const areas = await readZones(context, "areas", options.areaId);
  const strata =
    options.strata === undefined ? undefined : await readZones(context, "strata", options.stratumId);
  const moved = await onMap(areas, map, context.warn);
  if (!touches(boundsOf(moved.polygons.coordinates), boundsOf(cornersOf(map))))
    throw missesMap(areas, moved, map);
  await checkSize(moved.polygons, map, options.segmentSize, context);
  const grid = await layGrid(moved.polygons, map, options.segmentSize, context.warn);
  if (!(grid.rows + grid.columns <= mostStrips)) {
    const message = `The grid over ${areas.name} would have ${countOf(grid.rows, "row")} and ${countOf(grid.columns, "column")}, and the limit is ${formatNumber(mostStrips)} together. ${largerSegments}`;
    throw new AreaframeError("limit", message, { option: "segmentSize" });
  }
  context.spend((grid.rows + grid.columns) * stepsPerSegment, largerSegments);
  const [rows, columns] = (["rows", "columns"] as const).map((of): Zones => {
    const codes = Int32Array.from({ length: grid[of] }, (_, strip) => strip);
    const ids = { names: Array.from(codes, (strip) => String(strip + 1)), codes };
    return {
      ...areas,
      name: `The grid over ${areas.name}`,
      polygons: stripsOf(grid, of),
      crs: grid.crs,
      ids,
    };
  });
  return { grid, areas, strata, rows, columns };
}

/** The same land, with ground that two areas or two strata share left to the first of them. */
export async function withoutOverlaps(land: Land, context: JobContext): Promise<Land> {
  const { grid, areas, strata } = land;
  const { shapePieces, dissolve } = await loadPieceShapes();
  const pieces = await shapePieces(grid, areas, strata, context.warn);
  const redrawn = (layer: Zones, zoneOf: (piece: ShapedPiece) => number): Zones => {
    const own = pieces.filter((piece) => zoneOf(piece) >= 0);
    const polygons = dissolve(
      own.map((piece) => [piece]),
      grid,
    );
    return { ...layer, polygons, crs: grid.crs, ids: { ...layer.ids, codes: Int32Array.from(own, zoneOf) } };
  };
  return {
    ...land,
    areas: redrawn(areas, ({ area }) => area),
    strata: strata && redrawn(strata, ({ stratum }) => stratum),
  };
}
