/** Layers of points, through the readers of polygons. */
import { AreaframeError, layerFormatOf, type Source } from "@areaframe/base";
import { decodeText } from "@areaframe/base/encodings";
import type { Crs } from "../crs/crs.ts";
import { readGeoJson } from "./geojson.ts";
import type { LayerOptions, RawLayer } from "./layer.ts";
import { settleCrs } from "./layer-crs.ts";
import { checkFileSize, mainFile, readSource, recordSeparator, refuseLayer } from "./read-layer.ts";
import { boundsOf, polygonsOf } from "./rings.ts";

/** Point features with their attributes. A polygon is at its centre, and a feature with no geometry at (NaN, NaN). */
export interface PointLayer {
  /** What messages call it: the file, or the option that held GeoJSON. */
  name: string;
  x: Float64Array;
  y: Float64Array;
  /** How far each polygon reaches from south to north, in the units of `y`. It is 0 for a point. */
  heights: Float64Array;
  crs: Crs;
  records: object[];
}

const headBytes = 2 ** 16;

async function complete(raw: RawLayer, options: LayerOptions): Promise<PointLayer> {
  const { name, records } = raw;
  const { coordinates } = raw.polygons;
  if (coordinates.length === 0) {
    const problem = records.length ? "has no feature with a place" : "has no features";
    throw new AreaframeError("input", `${name} ${problem}. Give a layer of points.`, { file: name });
  }
  const crs = await settleCrs(raw, options);
  const [x, y, heights] = [0, 1, 2].map(() => new Float64Array(records.length).fill(Number.NaN));
  for (let feature = 0; feature < records.length; feature++) {
    const vertices = polygonsOf(raw.polygons, feature).flatMap(([outline]) => [...outline]);
    if (vertices.length === 0) continue;
    const [west, south, east, north] = boundsOf(vertices);
    [x[feature], y[feature], heights[feature]] = [(west + east) / 2, (south + north) / 2, north - south];
  }
  return { name, x, y, heights, crs, records };
}

/** Tells a layer from a table by its contents: a workbook is a zip too, and a table may be JSON. */
async function isLayer(source: Source): Promise<boolean> {
  const format = layerFormatOf(source);
  if (format === "zip")
    return (await import("./zip.ts")).holdsLayer(source, /\.(shp|gpkg|fgb|kml|geojson[ls]?|gdbtable)$/i);
  if (format) return true;
  const head = decodeText(source.read(0, headBytes)).replace("ï»¿", "").replace(recordSeparator, "");
  return /^\s*[[{]/.test(head) && /"type"\s*:\s*"Feature(Collection)?"/.test(head);
}

/** Reads points from a layer in any format, loose or zipped. It is undefined for any other file. */
export async function readPoints(
  sources: readonly Source[],
  given: LayerOptions,
): Promise<PointLayer | undefined> {
  const options = { ...given, holdsPoints: true };
  const source = mainFile(sources, options);
  checkFileSize(source);
  return (await isLayer(source)) ? complete(await readSource(source, options), options) : undefined;
}

/** Reads GeoJSON that is already an object. */
export function pointsFromGeoJson(name: string, root: unknown, given: LayerOptions): Promise<PointLayer> {
  const options = { ...given, holdsPoints: true };
  refuseLayer(name, options);
  return complete(readGeoJson(name, root, options), options);
}
