/** Which shift is made between two datums, and what it may cost. */
import type { Warn } from "@areaframe/base";
import { type Crs, nad27 } from "./crs.ts";

/** A system, with the ellipsoid of its datum and any shift to WGS 84. */
export interface Placed {
  crs: Crs;
  a: number;
  es: number;
  shift?: number[];
}

/** Whether latitudes and longitudes are those of WGS 84 to a few metres. Spheres borrow them by custom. */
function isModern({ a, es, shift, crs }: Placed): boolean {
  const isGrs80 = Math.abs(a - 6378137) < 0.5 && Math.abs(es - 0.00669438) < 1e-8;
  return (isGrs80 || es === 0) && !shift && !crs.datum;
}

function isOnEllipsoidOf(first: Placed, second: Placed): boolean {
  return Math.abs(first.a - second.a) < 0.01 && Math.abs(first.es - second.es) < 1e-8;
}

function isOneDatum(first: Placed, second: Placed): boolean {
  if (isModern(first) && isModern(second)) return true;
  if (!isOnEllipsoidOf(first, second)) return false;
  if (first.crs.datum && second.crs.datum) return first.crs.datum === second.crs.datum;
  return [0, 1, 2].every((i) => first.shift?.[i] === second.shift?.[i]);
}

/** Whether the datums' shifts are to be made. It warns wherever places may be off by more than a few metres. */
export function needsShift(source: Placed, target: Placed, warn: Warn): boolean {
  if (isOneDatum(source, target)) return false;
  const ends = [source, target];
  const move = `${source.crs.name} and ${target.crs.name} have different datums`;
  const remedy = "If that matters, reproject the layer first with ogr2ogr";
  const unknown = ends.find((end) => !isModern(end) && !end.shift);
  if (unknown) {
    const { name, datum } = unknown.crs;
    const cause =
      !datum && isOnEllipsoidOf(source, target)
        ? `${name} names no datum, and was taken to share that of ${ends[1 - ends.indexOf(unknown)].crs.name}. If it does not,`
        : `${move}, and no shift is known for ${name}. None was made, so`;
    warn(
      "datum-shift-unknown",
      `${cause} places may be off by hundreds of metres. ${remedy}, or name the system by its EPSG code.`,
    );
    return false;
  }
  for (const { crs } of ends.filter((end) => end.shift)) {
    if (crs.datum === nad27)
      warn(
        "datum-grid-missing",
        `${move}, and the grid that NAD27 needs is not included. A mean shift was used, which is good to about 10 m in the conterminous United States and may be worse elsewhere. ${remedy} and PROJ's grids.`,
      );
    else
      warn(
        "datum-shift-approximate",
        `${move}. One shift was used for the whole of ${crs.name}, so places may be off by a few metres, and by far more for some old datums. ${remedy} and PROJ's grids.`,
      );
  }
  return true;
}

/** NAD27's mean shift in the conterminous United States (EPSG transformation 1173), which serves where no other does. */
export const meanNad27 = "-8,160,176";

/** Its regional means, those of the United States before their neighbours', whose boxes overlap them:
 * west, south, east and north, then the shift and EPSG's code for it. */
const nad27Regions: [number, number, number, number, string, number][] = [
  [-92.29, 7.98, -82.53, 18.49, "0,125,194", 1171],
  [-168.26, 54.34, -129.99, 71.4, "-5,135,172", 1176],
  [-97.22, 24.41, -66.91, 49.38, "-9,161,179", 1174],
  [-124.79, 25.83, -89.64, 49.05, "-8,159,175", 1175],
  [-124.79, 24.41, -66.91, 49.38, meanNad27, 1173],
  [-118.47, 14.51, -86.68, 32.72, "-12,130,190", 1187],
  [-141.01, 40, -44, 83.17, "-10,158,187", 1172],
];

/** The mean shift of NAD27 for the first region that holds all these places. */
export function nad27ShiftAt(places: { x: number; y: number }[]): string {
  const region = nad27Regions.find(([west, south, east, north]) =>
    places.every(({ x, y }) => x >= west && x <= east && y >= south && y <= north),
  );
  return places.length && region ? region[4] : meanNad27;
}
