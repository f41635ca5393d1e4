/** The packages' lists of coordinate systems. They are read as files, as their types would be too large to infer. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";

export interface EpsgEntry {
  code: string;
  kind: string;
  name: string;
  wkt: string | null;
  proj4: string | null;
  /** North, west, south and east. */
  bbox: number[] | null;
}

export interface EsriEntry {
  wkid: number;
  latestWkid: number;
  name: string;
  description: string;
  wkt: string;
  extent?: { slat: number; nlat: number; llon: number; rlon: number }[];
}

const require = createRequire(import.meta.url);

/** proj4 has the shifts that datums.ts takes. */
export const packagesRead = new Set(["proj4"]);

function listIn<Entry>(file: string, member?: string): Entry[] {
  packagesRead.add(posix.dirname(file));
  const data = JSON.parse(readFileSync(require.resolve(file), "utf8"));
  return member ? data[member] : Object.values(data);
}

export const epsg = listIn<EpsgEntry>("epsg-index/all.json");
export const esriGeographic = listIn<EsriEntry>(
  "@esri/proj-codes/pe_list_geogcs.json",
  "GeographicCoordinateSystems",
);
export const esriProjected = listIn<EsriEntry>(
  "@esri/proj-codes/pe_list_projcs.json",
  "ProjectedCoordinateSystems",
);
/** Each line is a code and its WKT: see record_supplement.py. */
export const supplement = readFileSync(new URL("supplement.txt", import.meta.url), "utf8")
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(/(?<=^\S+) /));
