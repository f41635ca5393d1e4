/** The area of each class of a raster: in the region, in each county, and in each square of a coarse grid. */

import { toWorld } from "@areaframe/geo/points";
import { quadrilaterals } from "@areaframe/geo/polygons";
import type { RasterMap } from "@areaframe/geo/raster";
import { tableFromRecords } from "@areaframe/tables";
import { type Crossing, countZones } from "../count/count-zones.ts";
import { warnOfOverlaps } from "../count/flags.ts";
import type { JobContext } from "../framework/context.ts";
import { united, type Zones } from "../shared/zones.ts";
import type { EstimateOptions } from "./options.ts";
import { readingOf } from "./place-points.ts";
import { inUnit, type MappedAreas } from "./read-frame.ts";
import type { RasterOption } from "./sources.ts";

const squaresAcross = 8;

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
    context.readOptions,
  );
  return {
    zones: { name, polygons, crs, table, ids: { names: Array.from(codes, String), codes } },
    of: ([column, row]) => Math.floor(row / down) * squaresAcross + Math.floor(column / across),
  };
}

export async function countLand(
  option: RasterOption,
  file: string,
  { areas, squares }: { areas?: Zones; squares?: Squares },
  options: EstimateOptions,
  context: JobContext,
): Promise<MappedAreas> {
  const counties = options.areaId ? areas : undefined;
  const { classes, crossings, overlaps } = await countZones(
    context,
    readingOf(option, options),
    {
      layers: { region: areas && united(areas), counties, squares: squares?.zones },
      crossings: { squares: ["region", "squares"], ...(counties && { counties: ["counties"] }) } as Record<
        "squares" | "counties",
        ("region" | "counties" | "squares")[]
      >,
    },
    option,
  );
  if (counties) warnOfOverlaps(counties, overlaps.counties, "zones", context.warn);
  /** By the zones of one of the crossing's layers, and then by class. */
  const tabulate = (
    crossing: Crossing,
    layer: number,
    zoneCount: number,
    amounts = inUnit(crossing.hectares, options),
  ): number[][] => {
    const table = Array.from({ length: zoneCount }, () => classes.map(() => 0));
    crossing.zones[layer].forEach((zone, cell) => {
      for (let entry = crossing.starts[cell]; zone >= 0 && entry < crossing.starts[cell + 1]; entry++)
        table[zone][crossing.classes[entry]] += amounts[entry];
    });
    return table;
  };
  context.spend((counties?.ids.names.length ?? 0) * classes.length, "Give fewer areas.");
  return {
    file,
    names: [...classes],
    classNames: new Map(),
    areas: tabulate(crossings.squares, 0, 1)[0],
    pixels: tabulate(crossings.squares, 0, 1, [...crossings.squares.pixels])[0],
    unit: options.unit ?? "hectares",
    inCounties: counties && tabulate(crossings.counties, 0, counties.ids.names.length),
    inSquares: squares && tabulate(crossings.squares, 1, squaresAcross ** 2),
  };
}
