/** Coordinate systems in WKT, with the spellings that proj4 would misread put right. */
import { printable } from "@areaframe/base";
import { type Crs, crsFromProjString } from "./crs.ts";
import { crsFromCode, webMercator } from "./epsg.ts";
import { turnedGrid } from "./exceptions.ts";

/** What proj4 does not know, and what it calls the same thing. It passes over an unknown parameter in silence. */
const synonyms: [RegExp, string][] = [
  [/"Azimuth of initial line"/i, '"Azimuth at projection centre"'],
  [/"Scale factor on initial line"/i, '"Scale factor at projection centre"'],
  [/"Longitude_Of_Origin"/, '"Central_Meridian"'],
  [/(?<=PROJECTION\[|METHOD\[)"(Mercator_2SP|Mercator \(variant B\))"/i, '"Mercator"'],
  [/(?<=PROJECTION\[|METHOD\[)"(Lambert.)?Cylindrical.Equal.Area"/i, '"cea"'],
  [
    /PROJECTION\["Behrmann"\](?!.*Standard_Parallel)/,
    'PROJECTION["cea"],PARAMETER["Standard_Parallel_1",30]',
  ],
  [/PROJECTION\["Behrmann"\]/, 'PROJECTION["cea"]'],
];

/**
 * Datums that Esri's WKT gives by name alone, with their geographic systems. The first four lie on the ellipsoid
 * of WGS 84, and would pass for it though they are 20 to 300 m away.
 */
const datumCodes: [RegExp, number][] = [
  [/GGRS_1987|Greek_Geodetic_Reference/i, 4121],
  [/Israel(_1993)?$/i, 4141],
  [/Kuwait_Utility/i, 4319],
  [/Vietnam_2000/i, 4756],
  [/Amersfoort/i, 4289],
  [/Belge_1972/i, 4313],
  [/Deutsches_Hauptdreiecksnetz/i, 4314],
  [/European_(Datum_)?1950$/i, 4230],
  [/Monte_Mario$/i, 4265],
];

/** WKT 1 with the shift to WGS 84 that the EPSG table has for its datum, where it states none itself. */
async function withShift(text: string): Promise<string> {
  const found = /DATUM\["([^"]*)",\s*SPHEROID\[[^[\]]*(?:\[[^\]]*\])?\s*\]/.exec(text);
  if (!found || text.includes("TOWGS84")) return text;
  // EPSG numbers a geographic system 2000 below its datum.
  const datum = /^,\s*AUTHORITY\["EPSG",\s*"(6\d{3})"/.exec(text.slice(found.index + found[0].length))?.[1];
  const code = datum ? Number(datum) - 2000 : datumCodes.find(([name]) => name.test(found[1]))?.[1];
  const shift = code && /\+towgs84=(\S+)/.exec((await crsFromCode(code))?.definition ?? "")?.[1];
  return shift ? text.replace(found[0], () => `${found[0]},TOWGS84[${shift}]`) : text;
}

/** A system that has an EPSG code is taken from the table. Any other is still to be tried with proj4. */
export async function crsFromWkt(text: string): Promise<Crs | undefined> {
  const title = /^\w+\s*\[[^"]*"([^"]*)"/.exec(text)?.[1];
  if (title === undefined) return undefined;
  const name = printable(title.slice(0, 80));
  const code = /(?:AUTHORITY|ID)\["EPSG",\s*"?(\d+)"?\]\s*\]$/.exec(text)?.[1];
  const listed = code ? await crsFromCode(Number(code)) : undefined;
  if (listed) return { ...listed, name: `${name} (${listed.name})` };
  const turned = /\bAXIS\s*\[/i.test(text) ? undefined : turnedGrid(title);
  if (turned) return crsFromProjString(name, turned);
  if (/Web.Mercator|Pseudo.Mercator/i.test(title)) return crsFromProjString(name, webMercator);
  const geographic = !/\b(PROJCS|PROJCRS|PROJECTEDCRS)\s*\[/i.test(text);
  if (/^(LOCAL_CS|ENG)/i.test(text) || (geographic && /"(grad|gon|radian)/i.test(text))) return undefined;
  // Esri writes a vertical system after the horizontal one, with nothing around the two.
  const horizontal = text.replace(/^((?:PROJ|GEOG)CS.*\]),\s*VERTCS\[.*$/s, "$1");
  const respelt = synonyms.reduce((wkt, [spelling, known]) => wkt.replace(spelling, known), horizontal);
  return { name, definition: await withShift(respelt), geographic };
}
