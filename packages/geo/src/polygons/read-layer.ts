import { AreaframeError, flagOf, layerFormatOf, listOf, printable, type Source } from "@areaframe/base";
import { decodeText } from "@areaframe/base/encodings";
import { decodeUserText } from "@areaframe/base/user-text";
import { jumpingFeatures, wrapLongitudes } from "./antimeridian.ts";
import { sidecar } from "./files.ts";
import { readGeoJson } from "./geojson.ts";
import type { Layer, LayerOptions, RawLayer } from "./layer.ts";
import { settleCrs } from "./layer-crs.ts";
import { overLimit, polygonLimits } from "./limits.ts";
import { scanGeoJson } from "./scan-geojson.ts";

const sidecarEnding = /\.(shx|dbf|prj|cpg|qpj|qix|sbn|sbx|xml|gpkg-wal|gpkg-shm)$/i;
/** Formats that are not read, by how they begin. */
const otherFormats: [RegExp, string][] = [
  [/^fgb/, "FlatGeobuf"],
  [/^PAR1/, "Parquet"],
  [/^\s*</, "KML, GML or other XML"],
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

function readText(source: Source, options: LayerOptions): RawLayer {
  const file = source.name;
  const refusal = (problem: string): AreaframeError =>
    new AreaframeError("input", `${file} ${problem}`, { file });
  // A UTF-8 byte order mark survives decoding if the piece ends within a character.
  const head = decodeText(source.read(0, 256)).replace("ï»¿", "");
  if (/^\s*(?:\/[/*]|```)/.test(head))
    throw refusal("starts with a comment or a code fence, which GeoJSON does not allow. Delete it.");
  if (!/^\s*([[{]|$)/.test(head) || source.size === 0) {
    const signature = String.fromCharCode(...source.read(0, 8));
    const format = otherFormats.find(([pattern]) => pattern.test(head) || pattern.test(signature))?.[1];
    const found =
      source.size === 0 ? "is empty" : format ? `is ${format}` : "is in no format that is known here";
    throw refusal(
      `${found}. Give polygons as GeoJSON, a GeoPackage or a shapefile; ogr2ogr converts most others.`,
    );
  }
  if (source.size > polygonLimits.geoJsonBytes)
    throw overLimit(file, "500 MB of GeoJSON", "Convert it to a GeoPackage.");
  try {
    const { root, lifted } = scanGeoJson(source, (bytes) => decodeUserText(file, bytes, options));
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
  return readText(source, options);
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

/** Reads GeoJSON, a GeoPackage or a shapefile, loose or zipped, given alone or among its sidecars. */
export async function readLayer(sources: readonly Source[], options: LayerOptions): Promise<Layer> {
  return complete(await readSource(mainFile(sources, options), options), options);
}

/** Reads GeoJSON that is already an object. */
export async function layerFromGeoJson(name: string, root: unknown, options: LayerOptions): Promise<Layer> {
  refuseLayer(name, options);
  return complete(readGeoJson(name, root, options), options);
}
