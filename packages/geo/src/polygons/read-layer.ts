import type { Source } from "@areaframe/base";
import { readGeoJson } from "./geojson.ts";
import type { Layer, LayerOptions, RawLayer } from "./layer.ts";
import { settleCrs } from "./layer-crs.ts";

async function complete(raw: RawLayer, options: LayerOptions): Promise<Layer> {
  const crs = await settleCrs(raw, options);
  return { name: raw.name, polygons: raw.polygons, records: raw.records, crs };
}

/** Reads a file of polygons, given alone or among its sidecars. */
export function readLayer([source]: readonly Source[], options: LayerOptions): Promise<Layer> {
  const root = JSON.parse(new TextDecoder().decode(source.read(0, source.size)));
  return complete(readGeoJson(source.name, root, options), options);
}

/** Reads GeoJSON that is already an object. */
export function layerFromGeoJson(name: string, root: unknown, options: LayerOptions): Promise<Layer> {
  return complete(readGeoJson(name, root, options), options);
}
