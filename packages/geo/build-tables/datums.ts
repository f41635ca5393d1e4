/** Each datum under all its names, with one shift to WGS 84. */
import proj4 from "proj4";
import proj4Datums from "proj4/lib/constants/Datum.js";
import { ellipsoidParts, foldName } from "../src/crs/crs.ts";
import { oneOf, parseWkt } from "../src/crs/wkt-tree.ts";
import { epsg, esriGeographic } from "./sources.ts";

export interface Datum {
  /** Esri's name, folded, where it has one. That is the same whatever the prime meridian. */
  id: string;
  major: number;
  shift?: string;
  /** Whether it is taken as WGS 84. */
  isModern: boolean;
  fits(definition: string): boolean;
}

/** A geographic system, as one package has it. */
interface Entry {
  codes: number[];
  names: string[];
  ellipsoid: string;
  major: number;
  middle: [number, number];
}

/** A datum on the ellipsoid of WGS 84 that is nearer to it than this, in metres, is taken as the same. */
const near = 4;
/**
 * No package has a shift for the datums that reach WGS 84 only through another, or by another method than Helmert's.
 * These are PROJ's, in the middle of each area.
 */
const indirectShifts = new Map([
  [4162, "-105.41,453.71,638.26"],
  [4751, "-12.6,858.49,5.53"],
  [104050, "24.81,24.48,-19.72"],
  [6983, "-55.15,41.62,35.08"],
  [6990, "-55.16,41.63,35.08"],
]);

const projStrings = new Map(epsg.map(({ code, proj4: text }) => [Number(code), text]));

function entryOf(codes: number[], wkt: string | null, [north, west, south, east]: number[]): Entry[] {
  const system = parseWkt(wkt ?? "");
  const datum = oneOf(system, "DATUM");
  const [, major, flattening] = oneOf(datum, "SPHEROID")?.values.map(Number) ?? [];
  if (!system || !datum || !(major > 6e6 && major < 7e6 && flattening)) return [];
  const middle: [number, number] = [west + ((east - west + 360) % 360) / 2, (north + south) / 2];
  const names = [datum.values[0], ...codes.map(String), system.values[0]].map(foldName);
  return [{ codes, names, major, ellipsoid: ellipsoidParts(major, flattening), middle }];
}

/** How far apart two shifts put the middle of a system's area, in metres. */
function apart({ ellipsoid, middle }: Entry, first: string, second: string): number {
  const [[x, y], [u, v]] = [first, second].map((shift) =>
    proj4(`+proj=longlat ${ellipsoid} +towgs84=${shift}`, "WGS84", middle),
  );
  return 111_320 * Math.hypot((((x - u + 540) % 360) - 180) * Math.cos((y * Math.PI) / 180), y - v);
}

/**
 * epsg-index has the shift for the widest area, and proj4 the most accurate, which may be for one oilfield. But the
 * first gives rotations in either convention, so it serves only as far as the second confirms their sign.
 */
function shiftOf(entry: Entry, code: number): string | undefined {
  const accurate =
    indirectShifts.get(code) ?? (proj4Datums[`EPSG_${code}`] ?? proj4Datums[`ESRI_${code}`])?.towgs84;
  const wide = /towgs84=(\S+)/
    .exec(projStrings.get(code) ?? "")?.[1]
    .split(",")
    .map(Number);
  if (!wide || indirectShifts.has(code)) return accurate;
  if (!wide.slice(3, 6).some(Boolean)) return wide.slice(0, wide[6] ? 7 : 3).join();
  if (!accurate || apart(entry, accurate, wide.join()) < 0.001) return accurate;
  const signs = [1, -1].map((sign) =>
    wide.map((value, i) => (i >= 3 && i < 6 ? sign * value : value)).join(),
  );
  const [closer, farther] = signs.sort((a, b) => apart(entry, a, accurate) - apart(entry, b, accurate));
  const isSame = Math.abs(Number.parseFloat(accurate) - wide[0]) < 1;
  return !isSame && apart(entry, closer, accurate) < apart(entry, farther, accurate) / 2 ? closer : accurate;
}

/** By each folded name and code. */
export function listDatums(): Map<string, Datum> {
  const entries = [
    ...esriGeographic.flatMap(({ wkid, latestWkid, wkt, extent: [area] = [] }) =>
      entryOf([latestWkid, wkid], wkt, area ? [area.nlat, area.llon, area.slat, area.rlon] : [0, 0, 0, 0]),
    ),
    ...epsg
      .filter(({ kind }) => kind === "CRS-GEOGCRS")
      .flatMap(({ code, wkt, bbox }) => entryOf([Number(code)], wkt, bbox ?? [0, 0, 0, 0])),
  ];
  const datums = new Map<string, Datum>();
  for (const entry of entries) {
    const { names, codes, major, ellipsoid } = entry;
    const fits = (definition: string): boolean =>
      Math.abs(Number(/\+a=(\S+)/.exec(definition)?.[1] ?? 6378137) - major) < 1 &&
      !definition.includes("+b=");
    const isWgs84 = ellipsoid.startsWith("+ellps");
    const known = [names[1], names[0]]
      .map((name) => datums.get(name))
      .find((found) => found?.fits(ellipsoid));
    const datum = known ?? { id: names[0], major, isModern: isWgs84, fits };
    const shift = codes.map((code) => shiftOf(entry, code)).find((found) => /[1-9]/.test(found ?? ""));
    if (shift && !datum.shift) {
      datum.shift = shift;
      datum.isModern = isWgs84 && apart(entry, shift, "0,0,0") < near;
    }
    for (const name of names) if (!datums.has(name)) datums.set(name, datum);
  }
  return datums;
}
