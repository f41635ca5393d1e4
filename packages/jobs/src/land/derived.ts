/** A map made from others by rules. Nothing is saved: its pixels are worked out whenever it is read. */
import { AreaframeError, formatNumber, quote } from "@areaframe/base";
import {
  type Derivation,
  derivationOf,
  derivedTile,
  type PlacedLayer,
  placeLayer,
} from "@areaframe/geo/derived";
import type { JobContext } from "../framework/context.ts";
import { suspectsOf } from "./fills.ts";
import type { LandMap, Layer } from "./map.ts";
import { readRules, testsIn } from "./rules.ts";

export interface Deriving extends Pick<Derivation, "showsGaps"> {
  /** The option that errors in the rules name. */
  option?: string;
  /** Whether a file's scale and offset apply, as in `average`. By default values are as `count` reads them. */
  isScaled?: boolean;
}

/** A layer with more pixels than this to one of the grid's is finer. */
const fineEnough = 1.25;
/** How many tests of a pixel, and how many pixels read from another grid, make one step of `Limits.work`. */
const testsPerStep = 2000;
const movedPerStep = 10;

async function placed(context: JobContext, first: Layer, { name, map }: Layer): Promise<PlacedLayer> {
  const { fineness, ...placing } = await placeLayer(first.map, map, context.warn);
  if (fineness === undefined) {
    const message = `The layer ${quote(name)} (${map.name}, in ${map.crs.name}) covers none of ${quote(first.name)} (${first.map.name}, in ${first.map.crs.name}). Check the files and their coordinate systems.`;
    throw new AreaframeError("input", message, { file: map.name });
  }
  if (fineness > fineEnough) {
    const message = `The layer ${quote(name)} has about ${formatNumber(fineness, 2)} pixels to each of ${quote(first.name)}, which gives the grid. Only the one at each centre was read, so small patches are missed or enlarged. To read them all, put ${quote(name)} first.`;
    context.warn("finer-layer", message);
  }
  const { width, height, transform, tiles } = map;
  return { name, width, height, transform, tiles, ...placing, suspects: suspectsOf(map) };
}

function unscaled({ name, map }: Layer): Layer {
  return { name, map: { ...map, tiles: map.tiles.map((tile) => ({ ...tile, scale: 1, offset: 0 })) } };
}

/**
 * The map whose classes, from 1, are those of rules such as "loss: before = 2 and after != 2". It has the first
 * layer's grid, and no data between that layer's tiles. The layers are stored maps. With no rules, only overlay's own
 * pass can read it, until `withCombinations` has said what its classes are.
 */
export async function deriveMap(
  context: JobContext,
  given: readonly Layer[],
  texts: readonly string[],
  { option = "class", isScaled, showsGaps }: Deriving = {},
): Promise<LandMap> {
  const layers = isScaled ? given : given.map(unscaled);
  const rules = readRules(texts, layers, option);
  const [first] = layers;
  const { name, crs, width, height, transform } = first.map;
  const derivation: Derivation = { width, height, transform, layers: [], rules, showsGaps };
  for (const layer of layers) derivation.layers.push(await placed(context, first, layer));
  const tests = rules.reduce((sum, { holds }) => sum + testsIn(holds), 0);
  const moved = derivation.layers.filter(({ shift }) => !shift).length;
  return {
    name,
    crs,
    width,
    height,
    transform,
    tiles: [derivedTile(derivation)],
    legend: new Map(rules.map((rule, place) => [String(place + 1), rule.name])),
    derived: { layers, stepsPerPixel: tests / testsPerStep + moved / movedPerStep },
  };
}

/** A map that was derived with no rules, whose classes are these combinations of its layers' values. */
export function withCombinations(map: LandMap, combinations: number[][], names: readonly string[]): LandMap {
  const derivation = { ...(derivationOf(map.tiles) as Derivation), combinations };
  const legend = new Map(names.map((name, place) => [String(place + 1), name]));
  return { ...map, tiles: [derivedTile(derivation)], legend };
}
