/** The map and the boundaries that a design was drawn from: what it records of them, and finding them again. */

import { AreaframeError, flagOf, folderOf, formatNumber, isAddress, listOf, quote } from "@areaframe/base";
import { longitudeLatitude } from "@areaframe/geo/crs";
import type { Points } from "@areaframe/geo/points";
import { isVrt, rastersAmong } from "@areaframe/geo/raster";
import { canOpen } from "../framework/can-open.ts";
import type { JobContext } from "../framework/context.ts";
import { sha256 } from "../framework/digest.ts";
import { classesAtPoints } from "../land/at-points.ts";
import { type LandMap, type MapReading, openMap } from "../land/map.ts";
import { readZones, type Zones } from "../shared/zones.ts";
import type { DesignMap, DesignPoint, Land } from "./design.ts";
import { countClasses } from "./mapped.ts";
import type { NamedDesign } from "./read-design.ts";

export async function mapDigests(context: JobContext, option: string): Promise<string[]> {
  const files = rastersAmong(await context.tiles(option));
  return (await Promise.all(files.map((file) => context.opened.digest(file)))).sort();
}

export async function boundariesDigest({ polygons, crs }: Zones): Promise<string> {
  const { coordinates, ringStarts, polygonStarts } = polygons;
  const parts = [coordinates, ringStarts, polygonStarts].map(({ buffer, byteOffset, byteLength }) =>
    sha256(new Uint8Array(buffer, byteOffset, byteLength)),
  );
  return sha256([...(await Promise.all(parts)), crs.name].join("\n"));
}

const readingOptions = ["band", "nodata", "rasterCrs"] as const;

/** How the draw read its map. */
export function readingOf({ band, nodata, rasterCrs }: MapReading | DesignMap): MapReading {
  return { band, nodata, rasterCrs };
}

/** The first option with which a map would be read in another way than the design's was. */
export function otherReading({ map }: NamedDesign, options: MapReading): string | undefined {
  const textOf = (name: (typeof readingOptions)[number], from: MapReading | DesignMap): string =>
    String([from[name] ?? (name === "band" ? 1 : [])].flat().sort());
  return readingOptions.find(
    (name) => options[name] !== undefined && textOf(name, options) !== textOf(name, map),
  );
}

/** Whether a map option has the design's very files. Undefined if the design does not say. */
export async function hasDrawnMap(
  design: NamedDesign,
  context: JobContext,
  option: string,
): Promise<boolean | undefined> {
  return design.map.sha256.length
    ? String(await mapDigests(context, option)) === String(design.map.sha256)
    : undefined;
}

/** Opens a map option as the draw did, and refuses any other map. */
export async function openDrawnMap(
  design: NamedDesign,
  context: JobContext,
  option: string,
  reading: MapReading = {},
): Promise<LandMap> {
  const map = await openMap(context, option, { ...reading, ...readingOf(design.map) });
  if ((await hasDrawnMap(design, context, option)) === false) {
    const message = `${map.name} is not the map that ${design.name} was drawn from: its ${[map.name, ...design.map.paths].some(isAddress) ? "ETag" : "SHA-256"} differs. Give ${listOf(design.map.paths)} as it was then.`;
    throw new AreaframeError("input", message, { file: map.name, option });
  }
  return { ...map, legend: new Map([...Object.entries(design.legend), ...map.legend]) };
}

/** A context in which an option is what the draw had, if that lies at the same path, or at that path from the design. */
export async function recalled(
  { name }: NamedDesign,
  context: JobContext,
  option: string,
  paths: readonly string[],
): Promise<JobContext | undefined> {
  const folder = folderOf(name);
  for (const from of new Set(["", folder])) {
    const moved = paths.map((path) => from + path);
    if (await canOpen(context, option, moved))
      return context.with({ [option]: moved.length > 1 ? moved : moved[0] });
  }
  return undefined;
}

/** The boundaries within which the points were drawn, if `--areas` is those or they can be found. */
export async function drawnBoundaries(
  design: NamedDesign,
  context: JobContext,
  given?: Zones,
): Promise<Zones | undefined> {
  if (!design.areas) return undefined;
  const { path, crs: areasCrs, layer: areasLayer, sha256: digest } = design.areas;
  const isDrawn = async (zones?: Zones): Promise<boolean> =>
    zones !== undefined && (digest === null || (await boundariesDigest(zones)) === digest);
  if (await isDrawn(given)) return given;
  const found = await recalled(design, context, "areas", [path]);
  const zones = found && (await readZones(found.with({ areasCrs, areasLayer }), "areas"));
  return (await isDrawn(zones)) ? zones : undefined;
}

export function placesOf(points: readonly DesignPoint[]): Points {
  return { x: points.map(({ lon }) => lon), y: points.map(({ lat }) => lat), crs: longitudeLatitude };
}

/**
 * A VRT's digest is of its own file alone. Its tiles have changed if a point's class, or a class's pixels, are not
 * the design's. The pixels are counted only where the draw's boundaries can be had.
 */
export async function hasOtherTiles(
  design: NamedDesign,
  context: JobContext,
  option: string,
  given?: Zones,
): Promise<boolean> {
  if (!rastersAmong(await context.tiles(option)).some(isVrt)) return false;
  const map = await openDrawnMap(design, context, option);
  const classes = await classesAtPoints(context, map, placesOf(design.points));
  if (design.points.some(({ mapClass }, i) => mapClass !== classes[i])) return true;
  const areas = await drawnBoundaries(design, context, given);
  if (design.areas && !areas) return false;
  const counted = await countClasses(map, areas, context.option("threads"), context);
  const [then, now] = [design.mapped, counted].map((land) =>
    String(land.map((own) => [own.class, own.pixels])),
  );
  return then !== now;
}

/** Refuses a count whose strata are not the design's, within a share of their pixels. */
export function checkStrata(
  design: NamedDesign,
  counted: readonly ({ stratum: string } & Pick<Land, "pixels">)[],
  option: string,
  slack = 0,
): void {
  const [then, now] = [design.strata, counted].map(
    (strata) => new Map(strata.map((own) => [own.stratum, own.pixels])),
  );
  for (const stratum of new Set([...then.keys(), ...now.keys()])) {
    const [drawn, found] = [then.get(stratum) ?? 0, now.get(stratum) ?? 0];
    if (Math.abs(found - drawn) <= slack * drawn) continue;
    const land = design.areas ? `the land of ${design.areas.path}` : "the whole map";
    const message = `${design.name} was drawn from ${formatNumber(drawn, 15)} pixels in stratum ${quote(stratum)}, but ${formatNumber(found, 15)} are there now. It covers ${land}: check ${flagOf(option)}, and that the map's tiles and sidecars are as they were.`;
    throw new AreaframeError("input", message, { file: design.name, option });
  }
}
