import { AreaframeError, type ErrorPlace, printable, quote } from "@areaframe/base";
import { type Crs, crsFromProjString, longitudeLatitude } from "./crs.ts";
import { crsFromCode } from "./epsg.ts";
import { crsFromWkt } from "./wkt.ts";

const longestDefinition = 20_000;
const codePattern = /^(?:(?:.*[:/])?(?:EPSG|ESRI)(?:[:/][\d.]*[:/]|:|\s|\.xml#)\s*)?(\d{4,6})$/i;
const ogcCodes = new Map([
  ["84", 4326],
  ["83", 4269],
  ["27", 4267],
]);

/** The code that a short name stands for: `5070`, `EPSG:5070`, or an OGC URN or URL. */
function codeOf(text: string): number | undefined {
  if (text.length > 200) return undefined;
  if (/^WGS ?84$/i.test(text)) return 4326;
  const ogc = /(?:^|[:/])CRS:?(\d\d)h?$/i.exec(text);
  return ogc
    ? ogcCodes.get(ogc[1])
    : Number(codePattern.exec(text.replace(/^\+init=/, ""))?.[1]) || undefined;
}

/** The system if proj4 can work with it. */
export async function usable(crs: Crs | undefined): Promise<Crs | undefined> {
  if (!crs) return undefined;
  const { projectionOf } = await import("./projection.ts");
  return projectionOf(crs) && crs;
}

/** As `parseCrs`, but `undefined` for what is not understood. */
export async function tryParseCrs(written: string): Promise<Crs | undefined> {
  const text = written.replace(/\0/g, "").trim();
  if (text.length > longestDefinition) return undefined;
  const code = codeOf(text);
  if (code) return code === 4326 ? longitudeLatitude : crsFromCode(code);
  if (text.startsWith("+")) return usable(crsFromProjString(printable(text), text));
  const crs = await crsFromWkt(text);
  return crs?.definition.startsWith("+") ? crs : usable(crs);
}

/** Reads an EPSG code, an OGC URN or URL, WKT (1, 2 or Esri's) or a PROJ string. */
export async function parseCrs(text: string, place: ErrorPlace = {}): Promise<Crs> {
  const crs = await tryParseCrs(text);
  if (crs) return crs;
  const remedy = codeOf(text.trim())
    ? "Check the code, or give the system as WKT or a PROJ string."
    : "Give an EPSG code such as EPSG:5070, a PROJ string or WKT.";
  const where = place.file ? `${place.file}: the` : "The";
  const message = `${where} coordinate system ${quote(text)} is unknown or not supported. ${remedy}`;
  throw new AreaframeError(place.file ? "input" : "usage", message, { ...place, value: text.slice(0, 200) });
}
