import { countOf, fileNameOf, type Source, whenReady } from "@areaframe/base";
import { type Crs, parseCrs } from "../crs/index.ts";
import { rasterFault } from "./faults.ts";
import type { Grid } from "./grid.ts";
import { joinTiles, type PlacedFile, type Tile } from "./mosaic.ts";
import { openFile, type RasterOptions } from "./open-file.ts";
import { isSidecar } from "./sidecars.ts";
import { cutStack } from "./stack-cuts.ts";

export type { RasterOptions } from "./open-file.ts";

/** One band of one or more GeoTIFFs on a common grid. It is plain data, and no pixel has been read yet. */
export interface RasterMap extends Grid {
  /** What messages call it. */
  name: string;
  crs: Crs;
  /** Where tiles overlap, the first that has data for a pixel gives its class. */
  tiles: Tile[];
}

/** By its first bytes, whatever it is called. */
export function isVrt(source: Source): boolean {
  return /^(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<VRTDataset/.test(String.fromCharCode(...source.read(0, 1024)));
}

function isUpload({ reference }: Source): boolean {
  return !("path" in reference || "address" in reference);
}

/** The rasters among these files. The rest are their sidecars, or the tiles of a VRT in memory. */
export function rastersAmong(sources: readonly Source[]): Source[] {
  const rasters = sources.filter((source) => !isSidecar(source));
  const mosaics = rasters.every(isUpload) ? rasters.filter(isVrt) : [];
  return mosaics.length ? mosaics : rasters.length ? rasters : sources.slice(0, 1);
}

async function checkUploadedTiles(sources: readonly Source[], rasters: Source[]): Promise<void> {
  const others = sources.filter(
    (source) => isUpload(source) && !isSidecar(source) && !rasters.includes(source),
  );
  if (others.length === 0) return;
  const { tileNamesOf } = await import("./vrt.ts");
  const named = new Set(rasters.flatMap(tileNamesOf).map((name) => fileNameOf(name).toLowerCase()));
  const stray = others.find(({ name }) => !named.has(fileNameOf(name).toLowerCase()));
  if (stray)
    throw rasterFault(
      stray.name,
      `is no tile of ${rasters[0].name}. Leave it out, or make the VRT again with it.`,
    );
}

/** Reads the tags and sidecars of GeoTIFFs or VRTs, and joins them into one map. A VRT's tiles wait for `openTiles`. */
export async function openRaster(sources: readonly Source[], options: RasterOptions): Promise<RasterMap> {
  const crs = options.crs === undefined ? undefined : await parseCrs(options.crs, { option: "rasterCrs" });
  const rasters = rastersAmong(sources);
  await checkUploadedTiles(sources, rasters);
  const open = async (source: Source): Promise<PlacedFile> =>
    isVrt(source)
      ? (await import("./vrt.ts")).openVrt(source, sources, options, crs)
      : openFile(source, options, crs);
  const files: PlacedFile[] = [];
  for (const source of rasters) files.push(await whenReady(() => open(source)));
  const { name } = files[0].band.file;
  const joined = await joinTiles(files, options.warn);
  return {
    name: files.length > 1 ? `${name} and ${countOf(files.length - 1, "more tile")}` : name,
    crs: files[0].crs,
    ...joined,
    tiles: joined.tiles.flatMap(cutStack),
  };
}
