/** A map as a value: opened once, and then counted, averaged or read at points. A job may hold several. */
import { whenReady } from "@areaframe/base";
import { openRaster, type RasterMap } from "@areaframe/geo/raster";
import type { JobContext } from "../framework/context.ts";
import type { Legend } from "./classes.ts";
import { readLegend } from "./legend.ts";
import type { MapOptions } from "./options.ts";
import { warnOfServers } from "./servers.ts";
import { task } from "./task.ts";

export interface LandMap extends RasterMap {
  /** Empty for a map of amounts, and for one whose classes have no names. */
  legend: Legend;
  /** Whether it is read at points as amounts, with its scale and offset, and not as classes. */
  isContinuous?: boolean;
  /** The option that gave it, under which the tiles of a VRT are recorded. */
  option?: string;
  /** For a map from `deriveMap`: what it is made from, and the steps of `Limits.work` that a pixel takes. */
  derived?: { layers: readonly Layer[]; stepsPerPixel: number };
}

/** A map, by the name that rules call it. */
export interface Layer {
  name: string;
  map: LandMap;
}

/** What a result says of its map. */
export interface MapDetails {
  raster: {
    width: number;
    height: number;
    /** The name of its coordinate system. */
    crs: string;
    /** The ground area of a pixel, or `null` where it varies from place to place. */
    pixelHectares: number | null;
  };
}

export interface MapReading extends MapOptions {
  /** Whether the map holds amounts, and not classes. */
  continuous?: boolean;
  /** The task that will go through it, if that is not a count's. */
  task?: string;
  /** Its name in an overlay. */
  layer?: string;
}

/** Going through files of this many bytes is work for several threads. */
const largeMap = 2 ** 23;

/** Opens the files of a map option. Open a map before reading any zones: threads then get ready meanwhile. */
export async function openMap(context: JobContext, option: string, reading: MapReading): Promise<LandMap> {
  const { band, nodata = [], rasterCrs, continuous } = reading;
  const sources = await context.tiles(option);
  if (sources.reduce((sum, { size }) => sum + size, 0) >= largeMap)
    context.expectTask(reading.task ?? task.name);
  const raster = await openRaster(sources, {
    warn: context.warn,
    band,
    layer: reading.layer,
    nodata: nodata.filter((value) => value !== "none"),
    ignoresTag: nodata.includes("none"),
    crs: rasterCrs,
    maxUnpackedBytes: context.limits.unpackedBytes,
  });
  const legend = continuous ? new Map() : await whenReady(() => readLegend(context, sources, reading));
  warnOfServers(context, sources, context.warn);
  return { ...raster, option, legend };
}
