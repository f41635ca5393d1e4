import {
  AreaframeError,
  flagOf,
  layerFormatOf,
  listOf,
  memorySource,
  printable,
  type Source,
} from "@areaframe/base";
import { decodeText } from "@areaframe/base/encodings";
import { decodeUserText } from "@areaframe/base/user-text";
import { jumpingFeatures, wrapLongitudes } from "./antimeridian.ts";
import { fileGeodatabase, readAll, sidecar } from "./files.ts";
import { readGeoJson } from "./geojson.ts";
import type { Features, Layer, LayerOptions, RawLayer } from "./layer.ts";
import { settleCrs } from "./layer-crs.ts";
import { overLimit, polygonLimits } from "./limits.ts";
import { scanGeoJson } from "./scan-geojson.ts";

const sidecarEnding = /\.(shx|dbf|prj|cpg|qpj|qix|sbn|sbx|xml|gpkg-(wal|shm|journal))$/i;
/** What comes before each feature of a GeoJSON text sequence (RFC 8142). */
export const recordSeparator = "\x1e";
/** Formats that are not read, by how they begin. */
const otherFormats: [RegExp, string][] = [
  [/^PAR1/, "GeoParquet or other Parquet, whose shapes are not read"],
  [/^\s*</, "GML or other XML"],
  [/^(II[*+]|MM.[*+])/s, "a TIFF raster"],
];

/** An edge of more than 270° is taken as a short one across the antimeridian. One of 360° borders a world map. */
function isJump(step: number): boolean {
  return Math.abs(step) > 270 && Math.abs(step) < 359.9999;
}

async function complete(raw: RawLayer, options: LayerOptions): Promise<Layer> {
  const { name, polygons, records } = raw;
  if (polygons.coordinates.length === 0) {
    const problem = records.length ? "has no feature with an area" : "has no features";
    throw new AreaframeError("input", `${name} ${problem}. Give a layer of polygons.`, { file: name });
  }
  const crs = await settleCrs(raw, options);
  const cutAtAntimeridian = crs.geographic ? jumpingFeatures(polygons, isJump) : [];
  const cut = cutAtAntimeridian.length ? wrapLongitudes(polygons, -180, isJump) : polygons;
  return { name, polygons: cut, records, crs, cutAtAntimeridian };
}

export function refuseLayer(name: string, options: LayerOptions): void {
  if (options.layer === undefined) return;
  const option = `${options.option}Layer`;
  const message = `${name} has only one layer. Leave out ${flagOf(option)}, which is for a GeoPackage or zip.`;
  throw new AreaframeError("usage", message, { option });
}

/** A sequence of features, one to a line or each after a separator, as a list. */
function asOneText(source: Source, decode: (bytes: Uint8Array) => string): Source {
  const head = decodeText(source.read(0, 2 ** 16));
  // Only a file that starts with a feature need be searched for another.
  if (/^\s*\[/.test(head) || /"features"\s*:/.test(head)) return source;
  const text = decode(readAll(source));
  const items = text.includes(recordSeparator)
    ? text.split(recordSeparator)
    : text.split(/(?<=\})\s*\n\s*(?=\{)/);
  const whole = items.length > 1 ? `[${items.filter((item) => item.trim()).join(",")}]` : text;
  return memorySource({ name: source.name, bytes: new TextEncoder().encode(whole) });
}

/** The features of KML or FlatGeobuf. It is undefined for any other format. */
export async function featuresIn(source: Source, options: LayerOptions): Promise<Features | undefined> {
  const format = layerFormatOf(source);
  if (format === "kml") return (await import("./kml.ts")).kmlFeatures(source, options);
  return format === "flatgeobuf"
    ? (await import("./flatgeobuf.ts")).flatGeobufFeatures(source, options)
    : undefined;
}

function readText(source: Source, options: LayerOptions): RawLayer {
  const file = source.name;
  const refusal = (problem: string): AreaframeError =>
    new AreaframeError("input", `${file} ${problem}`, { file });
  // A UTF-8 byte order mark survives decoding if the piece ends within a character.
  const head = decodeText(source.read(0, 256)).replace("ï»¿", "").replace(recordSeparator, "");
  if (/^\s*(?:\/[/*]|```)/.test(head))
    throw refusal("starts with a comment or a code fence, which GeoJSON does not allow. Delete it.");
  if (!/^\s*([[{]|$)/.test(head) || source.size === 0) {
    if (/\.(csv|tsv)$/i.test(file))
      throw refusal("is a table, and has no polygons. Give a layer, such as the frame saved as .geojson.");
    const signature = String.fromCharCode(...source.read(0, 8));
    const format = otherFormats.find(([pattern]) => pattern.test(head) || pattern.test(signature))?.[1];
    const found =
      source.size === 0 ? "is empty" : format ? `is ${format}` : "is in no format that is known here";
    throw refusal(
      `${found}. Give GeoJSON, a GeoPackage, a shapefile, KML or FlatGeobuf. Most others convert with: ogr2ogr out.gpkg FILE`,
    );
  }
  if (source.size > polygonLimits.geoJsonBytes)
    throw overLimit(file, "500 MB of GeoJSON", "Convert it to a GeoPackage.");
  try {
    const decode = (bytes: Uint8Array): string => decodeUserText(file, bytes, options);
    const { root, lifted } = scanGeoJson(asOneText(source, decode), decode);
    return readGeoJson(file, root, options, lifted);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw refusal(
      `is not valid JSON: ${printable(error.message)}. If it is cut short, copy or export it again.`,
    );
  }
}

/** A GeoPackage is read by pages, and may be of any size. */
export function checkFileSize(source: Source): void {
  if (/\.gdbtable$/i.test(source.name)) throw fileGeodatabase(source.name);
  if (source.size > polygonLimits.fileBytes && layerFormatOf(source) !== "geopackage")
    throw overLimit(source.name, "2 GB", "Convert it to a GeoPackage with ogr2ogr.");
}

/** Tells the format by the first bytes, whatever the file is called. */
export async function readSource(source: Source, options: LayerOptions, isInZip = false): Promise<RawLayer> {
  const format = layerFormatOf(source);
  checkFileSize(source);
  if (format === "zip" && !isInZip) {
    const { inner, layer } = (await import("./zip.ts")).openZip(source, options);
    return readSource(inner, { ...options, layer }, true);
  }
  if (format === "geopackage") return (await import("./geopackage.ts")).readGeoPackage(source, options);
  refuseLayer(source.name, options);
  if (format === "shapefile" || /\.shp$/i.test(source.name))
    return (await import("./shapefile.ts")).readShapefile(source, options);
  const converted = await featuresIn(source, options);
  if (!converted) return readText(source, options);
  const { features, statedCrs, defaultsToDegrees } = converted;
  return { ...readGeoJson(source.name, features, options), statedCrs, defaultsToDegrees };
}

/** The file that holds the shapes, given any of a shapefile's parts or all of them. */
export function mainFile(sources: readonly Source[], { option }: LayerOptions): Source {
  const main = sources.filter(({ name }) => !sidecarEnding.test(name));
  if (main.length > 1) {
    const message = `${flagOf(option)} takes one layer, but was given ${listOf(main.map(({ name }) => name))}.`;
    throw new AreaframeError("usage", message, { option });
  }
  return main[0] ?? sidecar(sources[0], "shp") ?? sources[0];
}

/** Reads a layer of polygons in any format, loose or zipped, given alone or among its sidecars. */
export async function readLayer(sources: readonly Source[], options: LayerOptions): Promise<Layer> {
  return complete(await readSource(mainFile(sources, options), options), options);
}

/** Reads GeoJSON that is already an object. */
export async function layerFromGeoJson(name: string, root: unknown, options: LayerOptions): Promise<Layer> {
  refuseLayer(name, options);
  return complete(readGeoJson(name, root, options), options);
}
