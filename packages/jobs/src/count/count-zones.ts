import { AreaframeError, type Warn, type Warning } from "@areaframe/base";
import type { RasterMap } from "@areaframe/geo/raster";
import type { Crossing, Overlap, Reading, ZonalCounts } from "@areaframe/geo/zonal";
import type { JobContext } from "../framework/context.ts";
import type { BareZones } from "../shared/zones.ts";
import { warnOfFillClasses } from "./fill-value.ts";
import type { MapOptions } from "./options.ts";
import type { CountDetails } from "./results.ts";
import { type CountRequest, countOnMap, openMap } from "./run-plan.ts";
import { task } from "./task.ts";

export type { Crossing, Overlap } from "@areaframe/geo/zonal";

/** Zones are known by their places in `ids.names`. Jobs may share this value: do not change it. */
export interface ZoneCounts<Layer extends string = string, Cross extends string = "cells">
  extends CountDetails {
  classes: ZonalCounts["classes"];
  crossings: Record<Cross, Crossing>;
  /** Empty for a layer that is absent. */
  overlaps: Record<Layer, Overlap[]>;
  hasInfinite: boolean;
  tiles: RasterMap["tiles"];
}

/**
 * Layers of zones, and the crossings to count, by name. `["areas", "strata"]` counts each area, divided by the strata,
 * with what lies in none of those kept apart. A layer that is absent is left out of its crossings, unless it
 * comes first: the whole map then stands in for it, as the zone 0. So does it in a crossing of no layers.
 */
export interface Overlay<Layer extends string, Cross extends string> {
  layers: Record<Layer, BareZones | undefined>;
  crossings: Record<Cross, NoInfer<Layer>[]>;
  /** What is asked of the pixels, if it is not a count of every class. */
  reading?: { kind: "means" } | { kind: "few"; classes: number[]; allWithin?: NoInfer<Layer> };
}

const largeFile = 2 ** 23;

/** Call this before reading the zones: if the raster is large, the host's threads load the task `name` meanwhile. */
export async function expectCount(
  context: JobContext,
  rasterOption = "raster",
  name = task.name,
): Promise<void> {
  if (context.sources(rasterOption).reduce((sum, { size }) => sum + size, 0) < largeFile) return;
  const nothing = (): void => {};
  const notice = { name, prepare: () => nothing };
  await context.runParts({ task: notice, shared: undefined, parts: [], collect: nothing });
}

/** Counts every class of a raster option, in one pass. A layer that misses the map altogether is an error. */
export async function countZones<Layer extends string, Cross extends string>(
  context: JobContext,
  options: MapOptions & Partial<Pick<CountRequest, "rule" | "threads">>,
  overlay: Overlay<Layer, Cross>,
  rasterOption = "raster",
): Promise<ZoneCounts<Layer, Cross>> {
  const given = (Object.keys(overlay.layers) as Layer[]).filter((name) => overlay.layers[name]);
  const layers: (BareZones | undefined)[] = given.map((name) => overlay.layers[name]);
  const crossings = Object.values<Layer[]>(overlay.crossings).map((names) => {
    const places = names.map((name) => given.indexOf(name)).filter((place) => place >= 0);
    return given.includes(names[0]) ? places : [given.length, ...places];
  });
  if (crossings.some(([first]) => first === given.length)) layers.push(undefined);
  const { rule = "center", threads } = options;
  const asked = overlay.reading;
  const reading: Reading | undefined =
    asked?.kind === "few"
      ? { ...asked, allWithin: asked.allWithin && given.indexOf(asked.allWithin) }
      : asked;
  const map = await openMap(context, rasterOption, options);
  const geometries = layers.map((zones) => zones && [zones.polygons, zones.crs, zones.ids.codes]);
  const key = ["count", map, geometries, crossings, rule, reading];
  const { counts, warnings } = await context.cached(key, async () => {
    const warnings: Warning[] = [];
    const warn: Warn = (code, message) => void warnings.push({ code, message });
    const pass = { task, extra: {}, label: "Counting" };
    return {
      counts: await countOnMap(context, map, { layers, crossings, rule, reading, threads }, pass, warn),
      warnings,
    };
  });
  for (const { code, message } of warnings) context.warn(code, message);
  if (reading?.kind !== "means") await warnOfFillClasses(context, options, counts.classes, rasterOption);
  const crossed = Object.keys(overlay.crossings).map((name, place) => [name, counts.crossings[place]]);
  const overlaps = Object.keys(overlay.layers).map((name) => [
    name,
    counts.overlaps[given.indexOf(name as Layer)] ?? [],
  ]);
  return {
    ...counts,
    tiles: map.tiles,
    crossings: Object.fromEntries(crossed),
    overlaps: Object.fromEntries(overlaps),
  };
}

export function checkClassesAreData({ classes, nodata }: { classes?: number[]; nodata?: number[] }): void {
  const both = classes?.find((value) => nodata?.includes(value));
  if (both === undefined) return;
  const message = `${both} is in both --classes and --nodata. Leave it out of one.`;
  throw new AreaframeError("usage", message, { option: "classes", value: String(both) });
}
