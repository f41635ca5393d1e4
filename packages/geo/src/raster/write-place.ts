/** The tags that put a written map where another one lies. */
import type { Source } from "@areaframe/base";
import { agreeOver, attempt, type Crs, crsFromGeoKeys, Unsupported } from "../crs/index.ts";
import { geoKeysOf } from "./geo-keys.ts";
import { type Affine, cornersOf, type Grid } from "./grid.ts";
import { type Directory, readDirectories, tags } from "./tiff-directory.ts";
import { asText, type Fields } from "./tiff-head.ts";

const keys = { model: 1024, rasterType: 1025, geographic: 2048, projected: 3072, citation: 3073 };
const pixelIsArea = 1;
const userDefined = 32767;

export function gridFields([a, b, c, d, e, f]: Affine): Fields {
  return c === 0 && e === 0 && b > 0 && f < 0
    ? { ModelPixelScale: Float64Array.of(b, -f, 0), ModelTiepoint: Float64Array.of(0, 0, 0, a, d, 0) }
    : { ModelTransformation: Float64Array.of(b, c, 0, a, e, f, 0, d, 0, 0, 0, 0, 0, 0, 0, 1) };
}

function directoryOf(model: number, last: number[]): Uint16Array {
  return Uint16Array.of(1, 1, 0, 3, keys.model, 0, 1, model, keys.rasterType, 0, 1, pixelIsArea, ...last);
}

export function codeFields(epsg: number, isGeographic = false): Fields {
  const key = isGeographic ? keys.geographic : keys.projected;
  return { GeoKeyDirectory: directoryOf(isGeographic ? 2 : 1, [key, 0, 1, epsg]) };
}

function copiedFields(source: Source): Fields {
  const [image] = readDirectories(source, 1);
  const entries = Uint16Array.from(image.numbers("GeoKeyDirectory"));
  for (let at = 4; at + 3 < entries.length; at += 4)
    if (entries[at] === keys.rasterType) entries[at + 3] = pixelIsArea;
  const doubles = image.numbers("GeoDoubleParams").slice();
  const text = Uint8Array.from(image.numbers("GeoAsciiParams"));
  return {
    GeoKeyDirectory: entries,
    ...(doubles.length > 0 && { GeoDoubleParams: doubles }),
    ...(text.length > 0 && { GeoAsciiParams: text }),
  };
}

/** A system that has no keys, as WKT that carries its PROJ string, in the citation where GDAL looks for Esri's. */
function citedFields({ definition, geographic }: Crs): Fields {
  const extension = `EXTENSION["PROJ4","${definition}"]`;
  const base = `GEOGCS["unknown",DATUM["unknown",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]`;
  const wkt = geographic
    ? `${base},${extension}]`
    : `PROJCS["unknown",${base}],PROJECTION["custom_proj4"],UNIT["metre",1],${extension}]`;
  const text = asText(`ESRI PE String = ${wkt}|`);
  return {
    GeoKeyDirectory: directoryOf(userDefined, [keys.citation, tags.GeoAsciiParams, text.length - 1, 0]),
    GeoAsciiParams: text,
  };
}

async function crsIn(fields: Fields): Promise<Crs | undefined> {
  const numbers = (tag: keyof Fields): Float64Array =>
    Float64Array.from((fields[tag] ?? []) as ArrayLike<number>);
  const text = (tag: keyof Fields): string => String.fromCharCode(...numbers(tag).subarray(0, 2 ** 15));
  const crs = await attempt(crsFromGeoKeys(geoKeysOf({ numbers, text } as Directory)));
  return crs instanceof Unsupported ? undefined : crs;
}

/** The keys of the map's own GeoTIFF are kept, unless a sidecar or the user gave it another system. */
export async function placeFields(map: Grid & { crs: Crs }, source?: Source): Promise<Fields> {
  const { crs, transform } = map;
  const code = Number(/EPSG:(\d+)\)?$/.exec(crs.name)?.[1]);
  for (const fields of [
    ...(source ? [copiedFields(source)] : []),
    ...(code < userDefined ? [codeFields(code, crs.geographic)] : []),
  ]) {
    const read = await crsIn(fields);
    if (read && (await agreeOver(cornersOf(map), crs, read))) return { ...gridFields(transform), ...fields };
  }
  return { ...gridFields(transform), ...citedFields(crs) };
}
