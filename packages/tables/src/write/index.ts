import type { Result } from "@areaframe/base";

export { resultToCsv, rowsToCsv } from "./csv.ts";
export { type AreaFeature, resultToGeoJson } from "./geojson.ts";
export { parseResult } from "./parse-result.ts";

export function resultToJson(result: Result): string {
  return `${JSON.stringify(result, null, 2)}\n`;
}
