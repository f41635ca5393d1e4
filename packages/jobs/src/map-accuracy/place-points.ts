/** What the rasters say of each row of the sample. */
import { AreaframeError, countOf, isUnmapped, quote } from "@areaframe/base";
import { type Points, pixelsAt } from "@areaframe/geo/points";
import type { JobContext } from "../framework/context.ts";
import { classesAtPoints } from "../land/at-points.ts";
import type { LandMap } from "../land/map.ts";
import { checkPlotSizes, checkRounding, checkScatteredPlots } from "./check-places.ts";
import type { EstimateOptions } from "./options.ts";
import { nameOfRow, type SampleFile } from "./read-rows.ts";
import type { RasterOption, Sources } from "./sources.ts";

function pointsOf({ rows, crs }: SampleFile): Points {
  return { x: rows.map(({ x }) => x), y: rows.map(({ y }) => y), crs: crs as Points["crs"] };
}

function countMapped(classes: readonly string[]): number {
  return classes.filter((name) => !isUnmapped(name)).length;
}

/** The classes at a file's points. If they fit the map only with their coordinates swapped, the rows are mended. */
async function classesEitherWay(file: SampleFile, map: LandMap, context: JobContext): Promise<string[]> {
  const { warn } = context;
  const { x, y, crs } = pointsOf(file);
  const classes = await classesAtPoints(context, map, { x, y, crs });
  if (!classes.some(isUnmapped)) return classes;
  const swapped = await classesAtPoints(context, map, { x: y, y: x, crs });
  const [given, other, all] = [countMapped(classes), countMapped(swapped), classes.length];
  const axes = crs.geographic ? "longitude and latitude" : "x and y";
  if (other > given && (given === 0 || (other >= 0.95 * all && given < 0.9 * all))) {
    warn(
      "coordinates-swapped",
      `${file.table.name} has its ${axes} swapped, and was read the other way round. That puts ${countOf(other, "point")} on ${map.name}, in place of ${given}.`,
    );
    for (const place of file.rows.flatMap((row) => [row, row.scattered ?? []].flat()))
      [place.x, place.y] = [place.y, place.x];
    return swapped;
  }
  const strays = file.rows.filter((_, i) => classes[i] === "outside" && !isUnmapped(swapped[i]));
  if (strays.length)
    warn(
      "coordinates-swapped",
      `${file.table.name}: ${countOf(strays.length, "point")} off the map, such as ${quote(nameOfRow(file, strays[0]))}, would be on it with ${axes} swapped. Check them.`,
    );
  return classes;
}

/** Gives each row its pixel on the base raster, and its map class and stratum where no column does. */
export async function placePoints(
  files: readonly SampleFile[],
  maps: Partial<Record<RasterOption, LandMap>>,
  { base = "raster", strataAreClasses }: Sources,
  options: EstimateOptions,
  context: JobContext,
): Promise<void> {
  const map = maps[base] as LandMap;
  for (const file of files) {
    const { table, rows } = file;
    const onBase = await classesEitherWay(file, map, context);
    if (countMapped(onBase) === 0) {
      const message = `No point of ${table.name} lies on the classes of ${map.name}. The first is at ${rows[0]?.x}, ${rows[0]?.y} in ${file.crs?.name}. Check that they are of the same place, and the coordinate system of each.`;
      throw new AreaframeError("input", message, { file: table.name });
    }
    const onMap =
      base === "raster" || options.map || !maps.raster
        ? onBase
        : await classesAtPoints(context, maps.raster, pointsOf(file));
    const pixels = await pixelsAt(map, pointsOf(file), context.warn);
    const givesStrata = base === "strataRaster" || strataAreClasses;
    rows.forEach((row, i) => {
      row.pixel = [pixels.columns[i], pixels.rows[i]];
      row.map ??= onMap[i];
      if (base === "strataRaster") row.stratum = onBase[i];
      if (givesStrata && isUnmapped(onBase[i])) row.astray = onBase[i] as "outside" | "nodata";
    });
    const located = { file, classes: onBase, map };
    await checkPlotSizes(located, context);
    if (base === "raster" && options.map) continue;
    if (givesStrata) await checkScatteredPlots(located, context);
    await checkRounding(located, context);
  }
}
