import { countOf, memorySource, printable, type Source } from "@areaframe/base";
import { decodeText } from "@areaframe/base/encodings";
import { zipEntries } from "@areaframe/base/zip";
import { chooseLayer, damaged, fileGeodatabase, readAll, stemOf } from "./files.ts";
import type { LayerOptions } from "./layer.ts";
import { overLimit, polygonLimits } from "./limits.ts";
import { holdsWanted } from "./shapefile.ts";

/** The endings of files that hold a layer, the likeliest first. */
const layerEndings = [/\.shp$/i, /\.gpkg$/i, /\.fgb$/i, /\.geojson[ls]?$/i, /\.kml$/i, /\.json$/i];
const sidecarEnding = /\.(shx|dbf|prj|cpg|gpkg-(wal|journal))$/i;
/** The copies of file attributes that macOS adds to an archive. */
const resourceFork = /(^|\/)(__MACOSX\/|\._)/;

/** Unpacks the files that can be part of a layer, by path. Their stated sizes are checked first, and never passed. */
function unpack(source: Source, options: LayerOptions): Map<string, Uint8Array> {
  const most = Math.min(options.maxUnpackedBytes ?? Infinity, polygonLimits.unpackedBytes);
  const archive = readAll(source);
  try {
    const wanted = zipEntries(archive).filter(
      ({ path }) =>
        [...layerEndings, sidecarEnding].some((ending) => ending.test(path)) && !resourceFork.test(path),
    );
    if (wanted.reduce((sum, { size }) => sum + size, 0) <= most)
      return new Map(wanted.map((entry) => [entry.path, entry.unpack()]));
  } catch {
    throw damaged(
      source.name,
      "it cannot be unzipped (or it has a password, or a compression other than deflate)",
    );
  }
  throw overLimit(
    source.name,
    `${countOf(most, "byte")} when unpacked`,
    "Unzip it, and give the layer itself.",
  );
}

/** Whether a zip can be listed, and has a file with such an ending in it: by default, any layer but GeoJSON. */
export function holdsLayer(source: Source, ending = /\.(shp|gpkg|fgb|kml|gdbtable)$/i): boolean {
  try {
    return zipEntries(readAll(source)).some(({ path }) => ending.test(path));
  } catch {
    return false;
  }
}

/** The file of a zip that holds the layer, among its sidecars, and the layer that is still to be chosen within it. */
export function openZip(source: Source, options: LayerOptions): { inner: Source; layer?: string } {
  const files = unpack(source, options);
  const all = [...files.keys()];
  const found =
    layerEndings.map((ending) => all.filter((path) => ending.test(path))).find(({ length }) => length) ?? [];
  if (found.length === 0 && holdsLayer(source, /\.gdbtable$/i)) throw fileGeodatabase(source.name);
  // The first document of a KMZ may only link to the others.
  const paths = found.filter(
    (path) => !/\.kml$/i.test(path) || /<(\w+:)?Placemark\b/.test(decodeText(files.get(path) as Uint8Array)),
  );
  const fileAt = (path: string): { name: string; bytes: Uint8Array } => ({
    name: `${source.name}/${printable(path)}`,
    bytes: files.get(path) as Uint8Array,
  });
  const withoutEnding = (path: string): string => path.replace(/\.[^.]*$/, "");
  const open = (path: string): Source => {
    const stem = withoutEnding(path).toLowerCase();
    return memorySource(
      fileAt(path),
      all.filter((other) => withoutEnding(other).toLowerCase() === stem).map(fileAt),
    );
  };
  if (paths.length === 1 && /\.gpkg$/i.test(paths[0])) return { inner: open(paths[0]), layer: options.layer };
  const stemsDiffer = new Set(paths.map(stemOf)).size === paths.length;
  const layers = paths.map((path) => ({
    name: stemsDiffer ? stemOf(path) : withoutEnding(path),
    isWanted: !/\.shp$/i.test(path) || holdsWanted(memorySource(fileAt(path)), options),
  }));
  return { inner: open(paths[chooseLayer(source.name, layers, options)]) };
}
