/** The area of each class of a raster: in the region, in each county, and in each square of a coarse grid. */

import { toWorld } from "@areaframe/geo/points";
import { quadrilaterals } from "@areaframe/geo/polygons";
import type { RasterMap } from "@areaframe/geo/raster";
import { tableFromRecords } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { countZones } from "../land/count.ts";
import type { LandMap } from "../land/map.ts";
import { byLayer, classTotals, type LandTable, sumByClass } from "../land/table.ts";
import { warnOfOverlaps } from "../land/zone-warnings.ts";
import { united, type Zones } from "../shared/zones.ts";
import type { EstimateOptions } from "./options.ts";
import { inUnit, type MappedAreas } from "./read-frame.ts";

const squaresAcross = 64;

/** Squares over a raster, in which to look for land that the sample missed. */
export interface Squares {
  zones: Zones;
  /** The square of a pixel. */
  of(pixel: readonly [number, number]): number;
}

export function squaresOver(
  { name, width, height, transform, crs }: RasterMap,
  context: JobContext,
): Squares {
  const [across, down] = [width, height].map((pixels) => Math.ceil(pixels / squaresAcross));
  const codes = Int32Array.from({ length: squaresAcross ** 2 }, (_, square) => square);
  const coordinates = [...codes].flatMap((square) => {
    const [column, row] = [square % squaresAcross, Math.floor(square / squaresAcross)];
    const corner = (right: number, below: number): number[] =>
      toWorld(transform, Math.min(width, (column + right) * across), Math.min(height, (row + below) * down));
    return [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)].flat();
  });
  const polygons = quadrilaterals(Float64Array.from(coordinates));
  const table = tableFromRecords(
    name,
    Array.from(codes, (square) => ({ square })),
    { warn: context.warn },
  );
  return {
    zones: { name, polygons, crs, table, ids: { names: Array.from(codes, String), codes } },
    of: ([column, row]) => Math.floor(row / down) * squaresAcross + Math.floor(column / across),
  };
}

/** The region is the areas together, unless it `isWhole`: the whole map. */
export async function countLand(
  map: LandMap,
  { areas, squares, isWhole }: { areas?: Zones; squares?: Squares; isWhole?: boolean },
  options: EstimateOptions,
  context: JobContext,
): Promise<MappedAreas> {
  const counties = options.areaId ? areas : undefined;
  const { classes, tables, overlaps } = await countZones(context, map, {
    layers: { region: areas && !isWhole ? united(areas) : undefined, counties, squares: squares?.zones },
    tables: { squares: ["region", "squares"], ...(counties && { counties: ["counties"] }) } as Record<
      "squares" | "counties",
      ("region" | "counties" | "squares")[]
    >,
    threads: options.threads,
  });
  if (counties) warnOfOverlaps(counties, overlaps.counties, "zones", context.warn);
  /** By the zones of one of the table's layers, and then by class. */
  const byZone = (table: LandTable, layer: number, zoneCount: number): number[][] => {
    const sums = sumByClass(table, { by: byLayer(table, layer, zoneCount) });
    return Array.from({ length: zoneCount }, (_, zone) =>
      inUnit(
        classes.map((name) => sums.get(name)?.get(zone) ?? 0),
        options,
      ),
    );
  };
  const inSquares = (weights: readonly number[]): number[] => {
    const sums = sumByClass(tables.squares, { by: byLayer(tables.squares, 1, squaresAcross ** 2) });
    const totals = new Float64Array(squaresAcross ** 2);
    for (const [k, name] of classes.entries())
      for (const [square, hectares] of sums.get(name) ?? []) totals[square] += weights[k] * hectares;
    return inUnit(totals, options);
  };
  context.spend((counties?.ids.names.length ?? 0) * classes.length, "Give fewer areas.");
  return {
    file: map.name,
    names: [...classes],
    classNames: new Map(),
    areas: inUnit(classTotals(tables.squares), options),
    pixels: [...classTotals(tables.squares, "pixels")],
    unit: options.unit ?? "hectares",
    inCounties: counties && byZone(tables.counties, 0, counties.ids.names.length),
    inSquares: squares && inSquares,
  };
}
