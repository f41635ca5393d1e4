import { isBlind } from "@areaframe/base";
import type { ResultLayer } from "./layer.ts";

/** A layer as GeoJSON (RFC 7946), a feature to a line. What the result says of itself is the member `areaframe`. */
export function* geoJsonLines({ result, names, features, region }: ResultLayer): Generator<string> {
  const keys = names.map((name) => JSON.stringify(name));
  yield '{"type":"FeatureCollection","features":[';
  for (const [feature, { cells, geometry }] of features.entries()) {
    const properties = keys.map((key, i) => `${key}:${JSON.stringify(cells[i] ?? null)}`).join(",");
    const comma = feature + 1 < features.length ? "," : "";
    yield `{"type":"Feature","properties":{${properties}},"geometry":${JSON.stringify(geometry)}}${comma}`;
  }
  const { job, details, warnings } = result;
  const { summary, flags, seed, version } = details;
  const about = JSON.stringify(
    isBlind(result) ? { job, version } : { job, summary, region, flags, warnings, seed, version },
  );
  yield* ["],", `"areaframe":${about}}`];
}

export function layerToGeoJson(layer: ResultLayer): string {
  return `${[...geoJsonLines(layer)].join("\n")}\n`;
}
