import { runJobOnNode } from "@areaframe/runner";
import { runPartsInline } from "../../framework/task.ts";
import { count as countJob } from "../jobs.ts";

/** GeoJSON from [id, ring, ...holes] entries, each of which is one feature. */
export function zonesOf(entries, crs = "EPSG:5070") {
  const features = entries.map(([id, ...rings]) => ({
    type: "Feature",
    properties: { id },
    geometry: { type: "Polygon", coordinates: rings.map((ring) => [...ring, ring[0]]) },
  }));
  return { type: "FeatureCollection", crs: { type: "name", properties: { name: crs } }, features };
}

/** Runs `count` on this thread. A raster given as bytes is called map.tif. */
export function count({ raster, ...options }, host = {}) {
  const named = raster instanceof Uint8Array ? { name: "map.tif", bytes: raster } : raster;
  return runJobOnNode(
    countJob,
    { raster: named, zoneId: "id", ...options },
    { runParts: runPartsInline, ...host },
  );
}

/** A result as {zone: {class: figure}}. */
export function byZone({ rows }, figure = "pixels") {
  const zones = {};
  for (const row of rows) zones[row.zone] = { ...zones[row.zone], [row.class]: row[figure] };
  return zones;
}

export function codesOf({ warnings }) {
  return warnings.map(({ code }) => code);
}

export function total(rows, figure) {
  return rows.reduce((sum, row) => sum + row[figure], 0);
}
