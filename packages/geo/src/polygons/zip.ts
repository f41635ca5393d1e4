import { AreaframeError, countOf, memorySource, printable, type Source } from "@areaframe/base";
import { type Unzipped, unzipSync } from "fflate";
import { chooseLayer, damaged, readAll, stemOf, viewOf } from "./files.ts";
import type { LayerOptions } from "./layer.ts";
import { overLimit, polygonLimits } from "./limits.ts";
import { holdsPolygons } from "./shapefile.ts";

/** The endings of files that hold a layer, the likeliest first. */
const layerEndings = [/\.shp$/i, /\.gpkg$/i, /\.geojson$/i, /\.json$/i];
const sidecarEnding = /\.(shx|dbf|prj|cpg)$/i;
/** The copies of file attributes that macOS adds to an archive. */
const resourceFork = /(^|\/)(__MACOSX\/|\._)/;
const directoryEntry = 0x02014b50;

const crcTable = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ crcTable[(crc ^ bytes[at]) & 255];
  return ~crc;
}

/** The checksums in the archive's directory, which fflate neither checks nor reports. */
function listedChecksums(archive: Uint8Array): Set<number> {
  const view = viewOf(archive);
  const checksums = new Set<number>();
  for (
    let at = archive.indexOf(0x50);
    at >= 0 && at + 20 <= archive.length;
    at = archive.indexOf(0x50, at + 1)
  )
    if (view.getUint32(at, true) === directoryEntry) checksums.add(view.getInt32(at + 16, true));
  return checksums;
}

/** Unpacks the files that can be part of a layer. Their stated sizes are checked first, and never passed. */
function unpack(source: Source, options: LayerOptions): Unzipped {
  const archive = readAll(source);
  const most = Math.min(options.maxUnpackedBytes ?? Infinity, polygonLimits.unpackedBytes);
  const isWanted = ({ name }: { name: string }): boolean =>
    [...layerEndings, sidecarEnding].some((ending) => ending.test(name)) && !resourceFork.test(name);
  let unpacked = 0;
  let packed = 0;
  try {
    unzipSync(archive, {
      filter(entry) {
        unpacked += isWanted(entry) ? entry.originalSize : 0;
        packed += entry.size + 30;
        if (packed > archive.length) throw new RangeError("The entries overlap.");
        return false;
      },
    });
    if (unpacked > most)
      throw overLimit(
        source.name,
        `${countOf(most, "byte")} when unpacked`,
        "Unzip it, and give the layer itself.",
      );
    const files = unzipSync(archive, { filter: isWanted });
    const checksums = listedChecksums(archive);
    if (Object.values(files).every((bytes) => checksums.has(crc32(bytes)))) return files;
  } catch (error) {
    if (error instanceof AreaframeError) throw error;
  }
  throw damaged(
    source.name,
    "it cannot be unzipped (or it has a password, or a compression other than deflate)",
  );
}

/** The file of a zip that holds the layer, among its sidecars, and the layer that is still to be chosen within it. */
export function openZip(source: Source, options: LayerOptions): { inner: Source; layer?: string } {
  const files = unpack(source, options);
  const all = Object.keys(files);
  const paths =
    layerEndings.map((ending) => all.filter((path) => ending.test(path))).find(({ length }) => length) ?? [];
  const fileAt = (path: string): { name: string; bytes: Uint8Array } => ({
    name: `${source.name}/${printable(path)}`,
    bytes: files[path],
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
    holdsPolygons: !/\.shp$/i.test(path) || holdsPolygons(memorySource(fileAt(path))),
  }));
  return { inner: open(paths[chooseLayer(source.name, layers, options)]) };
}
