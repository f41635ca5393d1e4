import { AreaframeError, countOf, fileNameOf, type InputFile, quote, suggestNames } from "@areaframe/base";
import { givenNodata, isSidecar } from "@areaframe/geo/raster";
import type { JobContext } from "../framework/context.ts";
import { splitNamed } from "../framework/schema/named-paths.ts";
import { usageError } from "../framework/usage.ts";
import { type LandMap, type Layer, openMap } from "../land/map.ts";
import type { OverlayOptions } from "./options.ts";
import { task } from "./task.ts";

const mostLayers = 64;

interface GivenLayer {
  name: string;
  band?: number;
  files: (string | InputFile)[];
}

function layerError(problem: string, code: "usage" | "limit" = "usage"): AreaframeError {
  return new AreaframeError(code, problem, { option: "layers" });
}

/** A layer that is given no name takes its file's. */
function nameOf(path: string, hasRules: boolean): string {
  const stem = fileNameOf(path.replace(/\?.*=.*/, "")).replace(/\.[^.]*$/, "");
  if (stem && !/[*?]/.test(stem) && (!hasRules || /^\p{L}/u.test(stem))) return stem;
  throw layerError(`The layer ${quote(path)} needs a name. Write it first, as in before=2001.tif.`);
}

/** A name that is repeated gathers the tiles of one map. */
function gather({ layers: items, class: rules }: OverlayOptions): GivenLayer[] {
  const layers = new Map<string, GivenLayer>();
  const sidecars: InputFile[] = [];
  for (const item of items) {
    const { name: given, path, band } = splitNamed(typeof item === "string" ? item : item.name);
    if (!path) throw layerError(`The layer ${quote(given)} has no map. Write NAME=MAP, with no space.`);
    const file = typeof item === "string" ? path : { name: path, bytes: item.bytes };
    const isBeside = isSidecar({ name: path });
    if (isBeside && given === undefined) {
      if (typeof file !== "string") sidecars.push(file);
      continue;
    }
    const name = given ?? nameOf(path, rules !== undefined);
    const layer = layers.get(name) ?? { name, files: [] };
    if (given === undefined && layers.has(name))
      throw layerError(`Two layers would be called ${quote(name)}. Name each, as in before=2001/map.tif.`);
    if (band === 0) throw layerError(`The layer ${quote(name)} asks for band 0. Bands count from 1.`);
    if (band !== undefined && band !== (layer.band ?? band))
      throw layerError(`The layer ${quote(name)} is given two bands. Give each band a name of its own.`);
    if (rules && (Number.isFinite(Number(name)) || /^nodata$/i.test(name)))
      throw layerError(
        `A rule would take the layer ${quote(name)} for a value. Call it something else, such as y2001.`,
      );
    layer.files.push(file);
    layers.set(name, { ...layer, band: band ?? layer.band });
  }
  if (layers.size === 0)
    throw layerError("There is no map among the layers. Give one, as in before=2001.tif.");
  if (layers.size > mostLayers)
    throw layerError(
      `There are ${countOf(layers.size, "layer")}, and the limit is ${mostLayers}. Give tiles of one map the same name.`,
      "limit",
    );
  return Array.from(layers.values(), (layer) => ({ ...layer, files: [...layer.files, ...sidecars] }));
}

/** The values of an option, each with the layer that it is for, if it names one. */
function settingsOf(
  option: string,
  values: readonly (string | number)[],
  names: string[],
): [string | undefined, string][] {
  return values.map((value) => {
    // A PROJ string or WKT holds signs that no name does.
    const [, name, own] = /^(?:([^=+[]+)=)?(.*)$/s.exec(String(value)) as RegExpExecArray;
    if (name === undefined || names.includes(name.trim())) return [name?.trim(), own.trim()];
    throw usageError(
      option,
      `names the layer ${quote(name)}, and there is none. ${suggestNames(name, names)}`,
    );
  });
}

/** The map with one more value that means no data, or else the error that says why it cannot hold that value. */
function withNodata(map: LandMap, value: number): LandMap | AreaframeError {
  try {
    const tiles = map.tiles.map((tile) => ({
      ...tile,
      nodata: [...tile.nodata, ...givenNodata([value], tile.band)],
    }));
    return { ...map, tiles };
  } catch (error) {
    if (error instanceof AreaframeError) return error;
    throw error;
  }
}

export async function readLayers(options: OverlayOptions, context: JobContext): Promise<Layer[]> {
  const given = gather(options);
  const names = given.map(({ name }) => name);
  const nodata = settingsOf("nodata", options.nodata ?? [], names);
  const systems = settingsOf("rasterCrs", options.rasterCrs ?? [], names);
  let layers: Layer[] = [];
  for (const { name, band, files } of given) {
    const ignoresTag = nodata.some(([layer = name, value]) => layer === name && value === "none");
    const [, rasterCrs] =
      systems.find(([layer]) => layer === name) ?? systems.find(([layer]) => !layer) ?? [];
    const reading = { band, rasterCrs, legend: options.legend, task: task.name, layer: name };
    const map = await openMap(context.with({ layers: files }), "layers", {
      ...reading,
      nodata: ignoresTag ? ["none"] : [],
    });
    layers.push({ name, map });
  }
  // A value that is for all the layers goes to those that can hold it.
  for (const [only, value] of nodata.filter(([, own]) => own !== "none")) {
    const maps = layers.map(({ name, map }) =>
      (only ?? name) === name ? withNodata(map, Number(value)) : undefined,
    );
    const tried = maps.filter((map) => map !== undefined);
    if (tried.every((map) => map instanceof AreaframeError)) throw tried[0];
    layers = layers.map(({ name, map }, i) => ({
      name,
      map: maps[i] instanceof AreaframeError ? map : (maps[i] ?? map),
    }));
  }
  return layers;
}
