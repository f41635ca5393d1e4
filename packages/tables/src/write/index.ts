import type { Result } from "@areaframe/base";

export { type AreaFeature, areaLayer } from "./area-layer.ts";
export { resultToCsv, rowsToCsv } from "./csv.ts";
export { batchesToCsv } from "./csv-batches.ts";
export { geoJsonLines, layerToGeoJson } from "./geojson.ts";
export { kmlLines, layerToKml } from "./kml.ts";
export { type ResultLayer, rowLayer } from "./layer.ts";
export { parseResult } from "./parse-result.ts";

export function resultToJson(result: Result): string {
  return `${JSON.stringify(result, null, 2)}\n`;
}
