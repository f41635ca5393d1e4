/** What the rasters say of each row of the sample. */

import { AreaframeError, countOf, isUnmapped, quote } from "@areaframe/base";
import type { Crs } from "@areaframe/geo/crs";
import { pixelsAt } from "@areaframe/geo/points";
import type { JobContext } from "../framework/context.ts";
import { classesAtPoints } from "../land/at-points.ts";
import type { LandMap } from "../land/map.ts";
import { checkPlotSizes, checkRounding, checkScatteredPlots } from "./check-places.ts";
import { pointsOf, type SampleFile, withFields } from "./label-rows.ts";
import type { EstimateOptions } from "./options.ts";
import { nameOfRow } from "./read-rows.ts";
import type { RasterOption, Sources } from "./sources.ts";

function countMapped(classes: readonly string[]): number {
  return classes.filter((name) => !isUnmapped(name)).length;
}

const turned = <Place extends { x: number; y: number }>(place: Place): Place => ({
  ...place,
  x: place.y,
  y: place.x,
});

/** The classes at a file's points, and the file, whose coordinates are swapped if they fit the map only so. */
async function classesEitherWay(
  file: SampleFile,
  map: LandMap,
  context: JobContext,
): Promise<{ file: SampleFile; classes: string[] }> {
  const { warn } = context;
  const { x, y, crs } = pointsOf(file.rows, file.crs as Crs);
  const classes = await classesAtPoints(context, map, { x, y, crs });
  if (!classes.some(isUnmapped)) return { file, classes };
  const swapped = await classesAtPoints(context, map, { x: y, y: x, crs });
  const [given, other, all] = [countMapped(classes), countMapped(swapped), classes.length];
  const axes = crs.geographic ? "longitude and latitude" : "x and y";
  if (other > given && (given === 0 || (other >= 0.95 * all && given < 0.9 * all))) {
    warn(
      "coordinates-swapped",
      `${file.table.name} has its ${axes} swapped, and was read the other way round. That puts ${countOf(other, "point")} on ${map.name}, in place of ${given}.`,
    );
    const rows = file.rows.map((row) => ({
      ...turned(row),
      scattered: row.scattered && turned(row.scattered),
    }));
    return { file: { ...file, rows }, classes: swapped };
  }
  const strays = file.rows.filter((_, i) => classes[i] === "outside" && !isUnmapped(swapped[i]));
  if (strays.length)
    warn(
      "coordinates-swapped",
      `${file.table.name}: ${countOf(strays.length, "point")} off the map, such as ${quote(nameOfRow(file, strays[0]))}, would be on it with ${axes} swapped. Check them.`,
    );
  return { file, classes };
}

/** Gives each row its pixel on the base raster, and its map class and stratum where no column does. */
export async function placePoints(
  files: readonly SampleFile[],
  maps: Partial<Record<RasterOption, LandMap>>,
  { base = "raster", strataAreClasses }: Sources,
  options: EstimateOptions,
  context: JobContext,
): Promise<SampleFile[]> {
  const map = maps[base] as LandMap;
  const placed: SampleFile[] = [];
  for (const given of files) {
    const { file, classes: onBase } = await classesEitherWay(given, map, context);
    const { table, rows } = file;
    const points = pointsOf(rows, file.crs as Crs);
    if (countMapped(onBase) === 0) {
      const message = `No point of ${table.name} lies on the classes of ${map.name}. The first is at ${rows[0]?.x}, ${rows[0]?.y} in ${file.crs?.name}. Check that they are of the same place, and the coordinate system of each.`;
      throw new AreaframeError("input", message, { file: table.name });
    }
    const onMap =
      base === "raster" || options.map || !maps.raster
        ? onBase
        : await classesAtPoints(context, maps.raster, points);
    const pixels = await pixelsAt(map, points, context.warn);
    const givesStrata = base === "strataRaster" || strataAreClasses;
    const [own] = withFields([file], (row, i) => ({
      pixel: [pixels.columns[i], pixels.rows[i]],
      map: row.map ?? onMap[i],
      stratum: base === "strataRaster" ? onBase[i] : row.stratum,
      astray: givesStrata && isUnmapped(onBase[i]) ? (onBase[i] as "outside" | "nodata") : undefined,
    }));
    placed.push(own);
    const located = { file: own, classes: onBase, map };
    await checkPlotSizes(located, context);
    if (base === "raster" && options.map) continue;
    if (givesStrata) await checkScatteredPlots(located, context);
    await checkRounding(located, context);
  }
  return placed;
}
