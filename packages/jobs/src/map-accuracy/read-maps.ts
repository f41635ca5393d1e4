/** All that the rasters and the boundaries give. A run from tables alone never loads this. */

import type { Outline } from "@areaframe/base";
import type { Labels } from "@areaframe/tables";
import type { JobContext } from "../framework/context.ts";
import { usageError } from "../framework/usage.ts";
import type { Legend } from "../land/classes.ts";
import { type LandMap, openMap } from "../land/map.ts";
import { onMap } from "../land/on-map.ts";
import { districtsOf } from "../shared/districts.ts";
import { readZones, type Zones, zoneOutlines } from "../shared/zones.ts";
import { pixelSideOf } from "./check-places.ts";
import { countLand, squaresOver } from "./count-land.ts";
import { findCounties } from "./county-of-points.ts";
import { rowsIn, type SampleFile, withFields } from "./label-rows.ts";
import type { EstimateOptions } from "./options.ts";
import { placePoints } from "./place-points.ts";
import type { MappedAreas } from "./read-frame.ts";
import type { Sources } from "./sources.ts";

export interface Maps {
  /** The sample, with what the rasters and the boundaries say of each row. */
  files: SampleFile[];
  /** That of the map that is judged. */
  legend?: Legend;
  /** The count of the raster that gives the strata, and of the map that is judged. They may be one. */
  strata?: MappedAreas;
  mapped?: MappedAreas;
  counties?: { names: string[]; outlines: Outline[] };
  /** The district of each county. */
  districts?: Labels;
  /** In metres, where a map was read at the points. */
  pixelSide?: number;
  squareOf?(pixel: readonly [number, number]): number;
}

/** The areas and their districts, and the files with the county of each row that has a pixel. */
export async function readCounties(
  files: readonly SampleFile[],
  areas: Zones,
  map: LandMap,
  { areaId, district }: EstimateOptions,
  context: JobContext,
): Promise<Pick<Maps, "files" | "counties" | "districts">> {
  const { ids, table } = areas;
  const districts =
    district === undefined
      ? undefined
      : districtsOf(ids.names, { table, areas: ids, column: district }, context.warn);
  const found = findCounties(rowsIn(files), await onMap(areas, map, context.warn), map, (steps) =>
    context.spend(steps, "Give fewer points, or simpler areas."),
  );
  return {
    files: withFields(files, (_, i) => ({ county: found[i] })),
    counties: areaId ? { names: ids.names, outlines: await zoneOutlines(areas, context) } : undefined,
    districts,
  };
}

/** `--raster`. With `--continuous` it holds shares, unless its classes are the strata. */
export async function openJudgedMap(
  context: JobContext,
  options: EstimateOptions,
  givesStrata = false,
): Promise<LandMap> {
  const map = await openMap(context, "raster", options);
  if (
    options.continuous &&
    givesStrata &&
    map.tiles.some(({ band, scale }) => band.format === 3 || scale !== 1)
  )
    throw usageError(
      "continuous",
      `needs the strata too, as ${map.name} holds shares and not classes. Give --design, --strata-raster, or --stratum with --frame.`,
    );
  return { ...map, isContinuous: options.continuous && !givesStrata };
}

export async function readMaps(
  given: SampleFile[],
  sources: Sources,
  options: EstimateOptions,
  context: JobContext,
): Promise<Maps> {
  const { base, counted } = sources;
  const maps = {
    raster:
      options.raster === undefined ? undefined : await openJudgedMap(context, options, counted === "raster"),
    // --band, --nodata and the like describe the map that is judged, and not this one.
    strataRaster: options.strataRaster === undefined ? undefined : await openMap(context, "strataRaster", {}),
  };
  const map = maps[base ?? "raster"] as LandMap;
  const areas = options.areas === undefined ? undefined : await readZones(context, "areas", options.areaId);
  const placed = base ? await placePoints(given, maps, sources, options, context) : given;
  const counties = areas && (await readCounties(placed, areas, map, options, context));
  const files =
    counties && counted
      ? withFields(counties.files, ({ astray, county }) => ({
          astray: astray ?? (county === undefined ? "outside-areas" : undefined),
        }))
      : (counties?.files ?? placed);
  const squares = base && counted && squaresOver(map, context);
  const strata = counted && (await countLand(map, { areas, squares }, options, context));
  const mapped =
    counted === "raster"
      ? strata
      : options.continuous || sources.strataAreClasses
        ? undefined
        : maps.raster && (await countLand(maps.raster, { areas }, options, context));
  return {
    legend: maps.raster?.legend,
    strata,
    mapped,
    ...counties,
    files,
    pixelSide: base && (await pixelSideOf(map)),
    squareOf: squares?.of,
  };
}
