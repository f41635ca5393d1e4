import { isBlind } from "@areaframe/base";
import type { ResultLayer } from "./layer.ts";

/** A layer as GeoJSON (RFC 7946), a feature to a line. What the result says of itself is the member `areaframe`. */
export function layerToGeoJson({ result, names, features, region }: ResultLayer): string {
  const keys = names.map((name) => JSON.stringify(name));
  const lines = features.map(({ cells, geometry }) => {
    const properties = keys.map((key, i) => `${key}:${JSON.stringify(cells[i] ?? null)}`).join(",");
    return `{"type":"Feature","properties":{${properties}},"geometry":${JSON.stringify(geometry)}}`;
  });
  const { job, details, warnings } = result;
  const { summary, flags, seed, version } = details;
  const about = JSON.stringify(
    isBlind(result) ? { job, version } : { job, summary, region, flags, warnings, seed, version },
  );
  return `{"type":"FeatureCollection","features":[\n${lines.join(",\n")}\n],\n"areaframe":${about}}\n`;
}
