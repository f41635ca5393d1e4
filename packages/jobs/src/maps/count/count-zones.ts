import { AreaframeError, countOf, type Warn, type Warning } from "@areaframe/base";
import { groundAreaScale } from "@areaframe/geo/crs";
import { openRaster, type RasterMap } from "@areaframe/geo/raster";
import {
  type CountPlan,
  type Crossing,
  type Overlap,
  planCount,
  type ZonalCounts,
  ZonalTotals,
} from "@areaframe/geo/zonal";
import type { JobContext } from "../../framework/context.ts";
import type { Zones } from "../../shared/zones.ts";
import { missesMap, onMap } from "./on-map.ts";
import type { CountingOptions } from "./options.ts";
import type { CountDetails } from "./results.ts";
import { task } from "./task.ts";

export type { Crossing, Overlap } from "@areaframe/geo/zonal";

/** Zones are known by their places in `ids.names`. Jobs may share this value: do not change it. */
export interface ZoneCounts<Layer extends string = string, Cross extends string = "cells">
  extends CountDetails {
  classes: ZonalCounts["classes"];
  crossings: Record<Cross, Crossing>;
  /** Empty for a layer that is absent. */
  overlaps: Record<Layer, Overlap[]>;
}

/**
 * Layers of zones, and the crossings to count, by name. `["areas", "strata"]` counts each area, divided by the strata,
 * with what lies in none of those kept apart. A layer that is absent is left out of its crossings.
 */
export interface Overlay<Layer extends string, Cross extends string> {
  layers: Record<Layer, Zones | undefined>;
  crossings: Record<Cross, NoInfer<Layer>[]>;
}

/** The limits on the pixels that all borders cross, and on the steps of overlaying polygons in one part. */
const mostCrossed = 4e9;
const mostOverlaySteps = 4e9;
/** How many of those make one step of `Limits.work`. */
const perStep = 4;
/** Overlays, and the tallies that they copy to each zone, are kept in memory, so they weigh more. */
const stepsPerOverlayStep = 3;
const stepsPerCopy = 10;
const simplifyRemedy = "Simplify the polygons, or leave out those that lie far from the map.";

/** Less work than decoding this many pixels is over before another thread could join in. */
const fewPixels = 3e7;
/** The pixels that are decoded in the time it takes to sweep one crossing of a border and a row. */
const pixelsPerCrossing = 50;
const largeFile = 2 ** 23;

/** Call this before reading the zones: if the raster is large, the host's threads then load in the meantime. */
export async function expectCount(context: JobContext): Promise<void> {
  if (context.sources("raster").reduce((sum, { size }) => sum + size, 0) < largeFile) return;
  const nothing = (): void => {};
  const notice = { name: task.name, prepare: () => nothing };
  await context.runParts({ task: notice, shared: undefined, parts: [], collect: nothing });
}

function checkPixels(context: JobContext, map: RasterMap, pixels: number): void {
  const most = context.limits.pixels ?? Infinity;
  if (pixels <= most) return;
  const message = `Counting would decode ${countOf(pixels, "pixel")} of ${map.name}, and the limit here is ${countOf(most, "pixel")}. Give fewer zones, or a smaller map.`;
  throw new AreaframeError("limit", message, { file: map.name });
}

function checkBorders(context: JobContext, crossed: number): void {
  if (crossed > mostCrossed) {
    const message = `The polygons' borders cross ${countOf(Math.ceil(crossed), "pixel")}, and the limit is ${countOf(mostCrossed, "pixel")}. Check their coordinate system. ${simplifyRemedy}`;
    throw new AreaframeError("limit", message);
  }
  context.spend(crossed / perStep, simplifyRemedy);
}

async function runPlan(
  context: JobContext,
  map: RasterMap,
  plan: CountPlan,
  threads?: number,
): Promise<ZonalCounts> {
  const total = plan.pixels.reduce((sum, pixels) => sum + pixels, 0);
  checkPixels(context, map, total);
  const overlayRemedy = `Give polygons that are simpler or overlap less${plan.setup.rule === "coverage" ? ", or use --rule center" : ""}.`;
  const totals = new ZonalTotals(plan, map.name, (copies) =>
    context.spend(copies * stepsPerCopy, overlayRemedy),
  );
  const mostSteps = Math.min(mostOverlaySteps, (context.limits.work ?? Infinity) / stepsPerOverlayStep);
  let done = 0;
  await context.runParts({
    task,
    shared: { setup: plan.setup, mostSteps },
    parts: plan.parts,
    threads: threads ?? (total + pixelsPerCrossing * plan.shapes.rowsCrossed < fewPixels ? 1 : undefined),
    collect(part, index) {
      context.spend(part.steps * stepsPerOverlayStep, overlayRemedy);
      if (part.steps > mostSteps) {
        const message = `Overlaying the polygons passed the limit of ${countOf(mostSteps, "step")}. ${overlayRemedy}`;
        throw new AreaframeError("limit", message);
      }
      totals.add(part);
      done += plan.pixels[index];
      if (total > 0) context.progress({ label: "Counting", done, total, unit: "pixels" });
    },
  });
  return totals.finish();
}

async function countAfresh(
  context: JobContext,
  map: RasterMap,
  layers: readonly Zones[],
  crossings: number[][],
  { rule, threads }: CountingOptions,
  warn: Warn,
): Promise<ZonalCounts & CountDetails> {
  const moved = await Promise.all(layers.map((zones) => onMap(zones, map, warn)));
  const scale = await groundAreaScale(map.crs);
  const plan = planCount(map, moved, crossings, rule, scale, (crossed) => checkBorders(context, crossed));
  const astray = plan.meetsMap.indexOf(false);
  if (astray >= 0) throw missesMap(layers[astray], moved[astray], map);
  const counts = await runPlan(context, map, plan, threads);
  for (const [index, [layer]] of crossings.entries()) {
    const { classes, zones } = counts.crossings[index];
    const isAllOutside = classes.every((place) => counts.classes[place] === "outside");
    // A zone with no pixel at all may lie on the map, between the centres.
    if (isAllOutside && new Set(zones[0]).size === layers[layer].ids.names.length)
      throw missesMap(layers[layer], moved[layer], map);
  }
  const pixelHectares = plan.pixelArea === undefined ? null : plan.pixelArea / 10_000;
  return { ...counts, raster: { width: map.width, height: map.height, crs: map.crs.name, pixelHectares } };
}

/** Counts every class of the option `raster`, in one pass. A layer that misses the map altogether is an error. */
export async function countZones<Layer extends string, Cross extends string>(
  context: JobContext,
  options: CountingOptions,
  overlay: Overlay<Layer, Cross>,
): Promise<ZoneCounts<Layer, Cross>> {
  const given = (Object.keys(overlay.layers) as Layer[]).filter((name) => overlay.layers[name]);
  const layers = given.map((name) => overlay.layers[name] as Zones);
  const crossings = Object.values<Layer[]>(overlay.crossings).map((names) =>
    names.map((name) => given.indexOf(name)).filter((place) => place >= 0),
  );
  const { rule, band, nodata, rasterCrs } = options;
  const map = await openRaster(context.sources("raster"), {
    warn: context.warn,
    band,
    nodata,
    crs: rasterCrs,
    maxUnpackedBytes: context.limits.unpackedBytes,
  });
  const geometries = layers.map(({ polygons, crs, ids }) => [polygons, crs, ids.codes]);
  const { counts, warnings } = await context.cached(["count", map, geometries, crossings, rule], async () => {
    const warnings: Warning[] = [];
    const warn: Warn = (code, message) => void warnings.push({ code, message });
    return { counts: await countAfresh(context, map, layers, crossings, options, warn), warnings };
  });
  for (const { code, message } of warnings) context.warn(code, message);
  const crossed = Object.keys(overlay.crossings).map((name, place) => [name, counts.crossings[place]]);
  const overlaps = Object.keys(overlay.layers).map((name) => [
    name,
    counts.overlaps[given.indexOf(name as Layer)] ?? [],
  ]);
  return { ...counts, crossings: Object.fromEntries(crossed), overlaps: Object.fromEntries(overlaps) };
}

export function checkClassesAreData({ classes, nodata }: { classes?: number[]; nodata?: number[] }): void {
  const both = classes?.find((value) => nodata?.includes(value));
  if (both === undefined) return;
  const message = `${both} is in both --classes and --nodata. Leave it out of one.`;
  throw new AreaframeError("usage", message, { option: "classes", value: String(both) });
}
