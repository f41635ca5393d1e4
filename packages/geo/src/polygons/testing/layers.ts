import { readdirSync, readFileSync } from "node:fs";
import { memorySource } from "@areaframe/base";
import { checkShapes, layerFromGeoJson, readLayer } from "../index.ts";

const folder = new URL("fixtures/", import.meta.url);

/** The files that make_files.py wrote with this stem, by name. The bytes are the caller's to change. */
export function filesOf(stem) {
  const names = readdirSync(folder).filter((name) => name.startsWith(`${stem}.`));
  return Object.fromEntries(names.map((name) => [name, new Uint8Array(readFileSync(new URL(name, folder)))]));
}

export function sourceOf(name, files) {
  const all = Object.entries(files)
    .filter(([, bytes]) => bytes !== undefined)
    .map(([name, bytes]) => ({
      name,
      bytes: typeof bytes === "string" ? new TextEncoder().encode(bytes) : bytes,
    }));
  return memorySource(
    all.find((file) => file.name === name),
    all,
  );
}

async function checked(readWith, options) {
  const warnings = [];
  const warn = (code, message) => warnings.push({ code, message });
  const layer = await readWith({ option: "zones", warn, ...options });
  checkShapes(layer, (feature) => `feature ${feature + 1}`, warn);
  return { ...layer, warnings };
}

/** Reads one of several files, given by name as bytes or text. */
export function read(name, files, options = {}) {
  return checked((all) => readLayer([sourceOf(name, files)], all), options);
}

export function readObject(geoJson, options = {}) {
  return checked((all) => layerFromGeoJson("zones", geoJson, all), options);
}

export function box(west, south, east, north) {
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
}

export function polygon(...rings) {
  return { type: "Polygon", coordinates: rings };
}

export function collection(...geometries) {
  return {
    type: "FeatureCollection",
    features: geometries.map((geometry) => ({ type: "Feature", properties: {}, geometry })),
  };
}
