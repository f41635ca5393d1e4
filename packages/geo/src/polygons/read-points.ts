/** Layers of points, through the readers of polygons. */
import { AreaframeError, layerFormatOf, type Source } from "@areaframe/base";
import { decodeText } from "@areaframe/base/encodings";
import { decodeUserText } from "@areaframe/base/user-text";
import type { Crs } from "../crs/crs.ts";
import { readAll } from "./files.ts";
import { readGeoJson } from "./geojson.ts";
import type { LayerOptions, RawLayer } from "./layer.ts";
import { settleCrs } from "./layer-crs.ts";
import { checkFileSize, mainFile, readSource, refuseLayer } from "./read-layer.ts";

/** Point features with their attributes. A feature with no geometry is at (NaN, NaN). */
export interface PointLayer {
  /** What messages call it: the file, or the option that held GeoJSON. */
  name: string;
  x: Float64Array;
  y: Float64Array;
  crs: Crs;
  records: object[];
}

const headBytes = 2 ** 16;

async function complete(raw: RawLayer, options: LayerOptions): Promise<PointLayer> {
  const { name, records } = raw;
  const { coordinates, featureStarts } = raw.polygons;
  if (coordinates.length === 0) {
    const problem = records.length ? "has no feature with a place" : "has no features";
    throw new AreaframeError("input", `${name} ${problem}. Give a layer of points.`, { file: name });
  }
  const crs = await settleCrs(raw, options);
  const along = (axis: number): Float64Array =>
    Float64Array.from(records, (_, feature) =>
      featureStarts[feature + 1] > featureStarts[feature]
        ? coordinates[2 * featureStarts[feature] + axis]
        : Number.NaN,
    );
  return { name, x: along(0), y: along(1), crs, records };
}

/** Tells a layer from a table by its contents: a workbook is a zip too, and a table may be JSON. */
async function formatOf(source: Source): Promise<"kml" | "layer" | undefined> {
  const format = layerFormatOf(source);
  if (format === "geopackage" || format === "shapefile") return "layer";
  if (format === "zip")
    return (await import("./zip.ts")).holdsLayer(source, /\.(shp|gpkg|geojson)$/i) ? "layer" : undefined;
  const head = decodeText(source.read(0, headBytes)).replace("ï»¿", "");
  if (/^\s*</.test(head)) return /<(\w+:)?kml\b/.test(head) ? "kml" : undefined;
  return /^\s*[[{]/.test(head) && /"type"\s*:\s*"Feature(Collection)?"/.test(head) ? "layer" : undefined;
}

/** Reads points from GeoJSON, KML, a GeoPackage or a shapefile, loose or zipped. It is undefined for any other file. */
export async function readPoints(
  sources: readonly Source[],
  given: LayerOptions,
): Promise<PointLayer | undefined> {
  const options = { ...given, holdsPoints: true };
  const source = mainFile(sources, options);
  checkFileSize(source);
  const format = await formatOf(source);
  if (format !== "kml") return format && complete(await readSource(source, options), options);
  const { kmlFeatures } = await import("./kml.ts");
  const text = decodeUserText(source.name, readAll(source), options);
  return pointsFromGeoJson(source.name, kmlFeatures(source.name, text), options);
}

/** Reads GeoJSON that is already an object. */
export function pointsFromGeoJson(name: string, root: unknown, given: LayerOptions): Promise<PointLayer> {
  const options = { ...given, holdsPoints: true };
  refuseLayer(name, options);
  return complete(readGeoJson(name, root, options), options);
}
