import type { Warn, Warning } from "@areaframe/base";
import type { Overlap, Rule, Tails } from "@areaframe/geo/zonal";
import type { JobContext } from "../framework/context.ts";
import type { BareZones } from "../shared/zones.ts";
import { type ClassChoice, namesClass } from "./classes.ts";
import { warnOfFills } from "./fills.ts";
import type { LandMap, MapDetails } from "./map.ts";
import { passOver } from "./pass.ts";
import type { LandTable } from "./table.ts";
import { task } from "./task.ts";

export type { Overlap } from "@areaframe/geo/zonal";

/** Zones are known by their places in `ids.names`. Jobs may share this value: do not change it. */
export interface ZoneCounts<Layer extends string = string, Cross extends string = "cells">
  extends MapDetails {
  /** The values met, in ascending order, and then "other", "nodata" and "outside" if they were met. */
  classes: string[];
  tables: Record<Cross, LandTable>;
  /** Empty for a layer that is absent. */
  overlaps: Record<Layer, Overlap[]>;
  hasInfinite: boolean;
  tails: Tails;
}

/**
 * Layers of zones, and the tables to make, by name. `["areas", "strata"]` counts each area, divided by the strata,
 * with what lies in none of those kept apart. A layer that is absent is left out of its tables, unless it
 * comes first: the whole map then stands in for it, as the zone 0. So does it in a table of no layers.
 */
export interface Zoning<Layer extends string, Cross extends string> {
  layers: Record<Layer, BareZones | undefined>;
  tables: Record<Cross, NoInfer<Layer>[]>;
  /** For a table of very many cells: the classes that it tells apart. It keeps the rest together, as "other". */
  only?: Partial<Record<NoInfer<Cross>, readonly ClassChoice[]>>;
  rule?: Rule;
  threads?: number;
}

/** Makes the tables in one pass: of the map's classes, or of its means. A layer that misses the map is an error. */
export async function tabulate<Layer extends string, Cross extends string>(
  context: JobContext,
  { legend: _, ...map }: LandMap,
  { rule = "center", threads, only, ...zoning }: Zoning<Layer, Cross>,
  reading: "classes" | "means",
): Promise<ZoneCounts<Layer, Cross>> {
  const given = (Object.keys(zoning.layers) as Layer[]).filter((name) => zoning.layers[name]);
  const layers: (BareZones | undefined)[] = given.map((name) => zoning.layers[name]);
  const titles = Object.keys(zoning.tables) as Cross[];
  const crossings = titles.map((title) => {
    const places = zoning.tables[title].map((name) => given.indexOf(name)).filter((place) => place >= 0);
    return given.includes(zoning.tables[title][0]) ? places : [given.length, ...places];
  });
  if (crossings.some(([first]) => first === given.length)) layers.push(undefined);
  const apart = titles.map((title) => only?.[title]);
  const geometries = layers.map((zones) => zones && [zones.polygons, zones.crs, zones.ids.codes]);
  const key = ["count", map, geometries, crossings, rule, reading, apart];
  const { counts, files, warnings } = await context.cached(key, async () => {
    const warnings: Warning[] = [];
    const warn: Warn = (code, message) => void warnings.push({ code, message });
    const keepsApart = apart.map(
      (choices) => choices && ((value: number) => choices.some((own) => namesClass(own, String(value)))),
    );
    const request = { layers, crossings, rule, reading, threads, keepsApart };
    const [counts, files] = await context.opened.during(() =>
      passOver(context, map, request, { task, extra: {}, label: "Counting" }, warn),
    );
    return { counts, files, warnings };
  });
  // A VRT's tiles are inputs of every job that shares the count.
  for (const [option, file] of files) context.opened.note(option, context.reopen(file));
  for (const { code, message } of warnings) context.warn(code, message);
  const { crossings: crossed, ...found } = counts;
  const tables = titles.map((title, place) => [title, { ...crossed[place], names: counts.classes }]);
  const overlaps = Object.keys(zoning.layers).map((name) => [
    name,
    counts.overlaps[given.indexOf(name as Layer)] ?? [],
  ]);
  return { ...found, tables: Object.fromEntries(tables), overlaps: Object.fromEntries(overlaps) };
}

/** Counts every class of a map in the zones, and warns of any that looks like a fill value. */
export async function countZones<Layer extends string, Cross extends string>(
  context: JobContext,
  map: LandMap,
  zoning: Zoning<Layer, Cross>,
): Promise<ZoneCounts<Layer, Cross>> {
  const counts = await tabulate(context, map, zoning, "classes");
  warnOfFills(map, { classes: counts.classes }, context.warn);
  return counts;
}
