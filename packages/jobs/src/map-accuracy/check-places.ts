/** Signs that a row's place does not tell the pixel that was drawn. */

import { AreaframeError, countOf, formatNumber, isUnmapped, quote } from "@areaframe/base";
import { type Crs, groundOf } from "@areaframe/geo/crs";
import { pixelsAt } from "@areaframe/geo/points";
import type { JobContext } from "../framework/context.ts";
import { classesAtPoints } from "../land/at-points.ts";
import type { LandMap } from "../land/map.ts";
import { stepOf } from "../shared/coordinate-columns.ts";
import { pointsOf, type SampleFile } from "./label-rows.ts";
import { columnLike } from "./plot-exports.ts";
import { nameOfRow } from "./read-rows.ts";

/** A file whose rows have their pixels, and the class of each on the map. */
interface Located {
  file: SampleFile;
  classes: readonly string[];
  map: LandMap;
}

/** The shorter side of a pixel, in metres. */
export async function pixelSideOf({ transform: [, a, b, , c, d], crs }: LandMap): Promise<number> {
  return Math.min(Math.hypot(a, c), Math.hypot(b, d)) * (await groundOf(crs)).metresPerUnit;
}

/** Refuses plots whose stratum is in doubt, since their centre is not known and their samples lie in several. */
export async function checkScatteredPlots(
  { file, classes, map }: Located,
  context: JobContext,
): Promise<void> {
  const { table, rows, crs } = file;
  const scattered = rows.flatMap((row, i) =>
    row.scattered ? { ...row.scattered, row, atMean: classes[i] } : [],
  );
  if (scattered.length === 0) return;
  const own = await classesAtPoints(context, map, pointsOf(scattered, crs as Crs));
  const spanning = scattered.filter(({ atMean }, i) => !isUnmapped(own[i]) && own[i] !== atMean);
  if (spanning.length === 0) return;
  const plots = countOf(new Set(spanning.map(({ row }) => row.id)).size, "plot");
  const column = columnLike(table, /^pl_(strat|class|map)/i);
  const drawn = column
    ? `give --map ${quote(column)}, if that is each plot's class as drawn`
    : "name a column of each plot's class as drawn with --map";
  const message = `${table.name}: the samples of ${plots}, such as ${quote(nameOfRow(file, spanning[0].row))}, are scattered over several classes of ${map.name}, and the file does not give a plot's centre, so its stratum is not known. Give the design of the draw as --design, or the export of plots, which has their centres; or ${drawn}.`;
  throw new AreaframeError("input", message, { file: table.name });
}

/** Polygons stand for points only if they are plots of one size, or no larger than a few pixels. */
export async function checkPlotSizes(
  { file: { table, heights, crs }, map }: Located,
  { warn }: JobContext,
): Promise<void> {
  const sizes = heights?.filter((height) => height > 0).sort();
  if (!sizes?.length) return;
  const [pixel, { metresPerUnit }] = [await pixelSideOf(map), await groundOf(crs as Crs)];
  const [least, most] = [sizes[0], sizes[sizes.length - 1]].map((height) => height * metresPerUnit);
  if (most < 1.5 * pixel) return;
  const size = `up to ${formatNumber(most, 2)} m across, where a pixel of ${map.name} is ${formatNumber(pixel, 2)} m`;
  if (most > 3 * pixel && (most > 2 * least || most > Math.max(1500, 30 * pixel))) {
    const message = `${table.name} has polygons ${size}, which are no plots around drawn points. Give a layer of the points that were drawn. For surveyed fields or segments, use acreage.`;
    throw new AreaframeError("input", message, { file: table.name });
  }
  warn(
    "plots-of-several-samples",
    `${table.name} has plots ${size}. Each counts as one point at its centre, so the accuracies are understated.`,
  );
}

/** Below this share of the points, rounding moves too few to matter. */
const doubtfulShare = 0.02;

/** Warns where the rounding of the coordinates may have moved many points into another class. */
export async function checkRounding({ file, classes, map }: Located, context: JobContext): Promise<void> {
  const { table, rows } = file;
  const crs = file.crs as Crs;
  const isRound = (step: number): boolean => rows.every(({ x, y }) => !(x % step) && !(y % step));
  const whole = crs.geographic ? undefined : [100, 10].find(isRound);
  const corners = rows.flatMap(({ x, y, pixel }, i) => {
    const half = 0.49 * (whole ?? stepOf(x, y, crs.geographic));
    if (!(half > 0) || isUnmapped(classes[i])) return [];
    return [-half, half].flatMap((across) =>
      [-half, half].map((down) => ({ x: x + across, y: y + down, pixel, i })),
    );
  });
  const at = await pixelsAt(map, pointsOf(corners, crs), context.warn);
  const moved = corners.filter(({ pixel }, k) => at.columns[k] !== pixel?.[0] || at.rows[k] !== pixel?.[1]);
  const isMany = (own: typeof corners): boolean =>
    new Set(own.map(({ i }) => i)).size > Math.max(2, doubtfulShare * rows.length);
  if (!isMany(moved)) return;
  const found = await classesAtPoints(context, map, pointsOf(moved, crs));
  const changed = moved.filter(({ i }, k) => found[k] !== classes[i]);
  if (!isMany(changed)) return;
  const { x, y } = rows[changed[0].i];
  const points = countOf(new Set(changed.map(({ i }) => i)).size, "row");
  context.warn(
    "coordinates-doubtful",
    `${table.name} has coordinates such as ${Number(x.toFixed(7))} and ${Number(y.toFixed(7))}, which are too coarse for the pixels of ${map.name}. If they were rounded, ${points} may have been drawn in another class, and the estimates may be far off. Give them with all their digits, or name a column of the classes as drawn with --map.`,
  );
}
