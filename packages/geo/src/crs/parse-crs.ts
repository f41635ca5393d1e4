import { AreaframeError, type ErrorPlace, printable, quote } from "@areaframe/base";
import { type Crs, Unsupported } from "./crs.ts";
import { axesNamedBy, crsFromCode, onDatum } from "./epsg.ts";
import { withProjection } from "./load-projection.ts";
import { readProjString } from "./proj-string.ts";
import { codeIn, extensionIn, horizontalOf, translateWkt } from "./wkt.ts";
import { parseWkt, type WktNode } from "./wkt-tree.ts";

const longestDefinition = 20_000;
const codePattern = /^(?:(?:.*[:/])?(?:EPSG|ESRI)(?:[:/][\d.]*[:/]|:|\s|\.xml#)\s*)?(\d{4,6})$/i;
/** What follows the horizontal code in `EPSG:26914+5703`, or in a compound URN or URL. */
const verticalCode = /(?<=\d{4})(\s*\+\s*(\w+:)?\d+|,crs:.*|&2=.*)$/i;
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
  const code = codePattern.exec(text.replace(/^\+init=/, "").replace(verticalCode, ""))?.[1];
  return ogc ? ogcCodes.get(ogc[1]) : Number(code) || undefined;
}

/** The system, or why it cannot be used. */
export function attempt<Read>(reading: Promise<Read>): Promise<Read | Unsupported> {
  return reading.catch((error) => {
    if (error instanceof Unsupported) return error;
    throw error;
  });
}

/** The system, if proj4 can work with it. */
export async function usable(crs: Crs): Promise<Crs> {
  (await import("./projection.ts")).projectionOf(await withProjection(crs));
  return crs;
}

async function fromText(root: WktNode, name: string, title: string): Promise<Crs> {
  const extension = extensionIn(horizontalOf(root));
  if (extension) return usable(readProjString(extension, name));
  const { definition, datumNames, shift, hasAxes } = translateWkt(root);
  const axes = hasAxes || definition.includes("+axis") ? undefined : await axesNamedBy(title);
  return usable(await onDatum(name, axes ? `${definition} ${axes}` : definition, datumNames, shift));
}

/** The text comes first, as in GDAL, since it may have been edited. Its code serves if the text does not. */
async function fromWkt(root: WktNode): Promise<Crs> {
  const system = horizontalOf(root);
  const title = printable((system.values[0] ?? "").slice(0, 80));
  const code = codeIn(system);
  const name = code ? `${title} (${code > 32767 ? "ESRI" : "EPSG"}:${code})` : title;
  const read = await attempt(fromText(root, name, title));
  if (!(read instanceof Unsupported)) return read;
  const listed = code && (await attempt(crsFromCode(code)));
  if (listed && !(listed instanceof Unsupported)) return { ...listed, name };
  throw new Unsupported(read.message, title);
}

/** Reads an EPSG or Esri code, an OGC URN or URL, WKT (1, 2 or Esri's) or a PROJ string. It throws `Unsupported`. */
export async function readCrs(written: string): Promise<Crs> {
  const text = written.replace(/\0/g, "").trim();
  if (text.length > longestDefinition) throw new Unsupported("is too long");
  const code = codeOf(text);
  if (code) return crsFromCode(code, /ESRI/i.test(text));
  if (text.startsWith("+")) return usable(readProjString(text));
  const root = parseWkt(text);
  if (!root) throw new Unsupported("is not an EPSG code such as EPSG:5070, a PROJ string or WKT");
  return fromWkt(root);
}

/** A system as it was written, by its name where it has one, and why it cannot be used. */
export function refusalOf(text: string, { title, message }: Unsupported): string {
  const named = title && codeOf(text.trim()) ? `${quote(text)} (${title})` : quote(title || text);
  return `coordinate system ${named} is unknown or not supported: it ${message}.`;
}

export const warpRemedy = "gdalwarp -r near -t_srs EPSG:6933 IN OUT.tif";
export const reprojectRemedy = "ogr2ogr -t_srs EPSG:4326 out.gpkg FILE";

/** As `readCrs`, for an option or a raster's sidecar. */
export async function parseCrs(text: string, place: ErrorPlace = {}): Promise<Crs> {
  const crs = await attempt(readCrs(text));
  if (!(crs instanceof Unsupported)) return crs;
  const isRaster = place.file !== undefined || /raster|map/i.test(place.option ?? "");
  const remedy = `Check it, or reproject the file: ${isRaster ? warpRemedy : reprojectRemedy}`;
  const message = `${place.file ? `${place.file}: the` : "The"} ${refusalOf(text, crs)} ${remedy}`;
  throw new AreaframeError(place.file ? "input" : "usage", message, { ...place, value: text.slice(0, 200) });
}
