/** A map whose pixels are worked out from other maps as they are read. It is plain data, like any map. */
import type { Range } from "@areaframe/kernel/overlay";
import type { Crs } from "../crs/index.ts";
import type { Grid } from "../raster/grid.ts";
import type { Tile } from "../raster/mosaic.ts";

export type { Range } from "@areaframe/kernel/overlay";

/** What a pixel is asked. Layers and classes go by their places. A comparison means nothing where a layer has no data. */
export type Condition =
  | { kind: "within"; layer: number; ranges: Range[] }
  | { kind: "less" | "equal"; layers: [number, number] }
  | { kind: "known"; layer: number }
  | { kind: "class"; place: number }
  | { kind: "not"; of: Condition }
  | { kind: "all" | "any"; of: Condition[] }
  | { kind: "near"; of: Condition; reach: number };

export interface ClassRule {
  /** A pixel that comes to this rule has no data if one of these layers has none. */
  needs: number[];
  holds: Condition;
}

export interface PlacedLayer extends Grid {
  name: string;
  tiles: Tile[];
  /** If its pixels are those of the derived map: its own column and row at that map's first pixel. */
  shift?: [column: number, row: number];
  /** The two systems, if they differ. */
  systems?: { from: Crs; to: Crs };
  /** Values that may mark missing data, and are reported if they are met. */
  suspects: Range[];
}

export interface Derivation extends Grid {
  layers: PlacedLayer[];
  /** The first that holds gives the class, from 1. With none, each combination of the layers' values is a class. */
  rules: ClassRule[];
  /** A second list of rules, with no buffers. The classes are then pairs: see `crossedClass`. */
  crossedWith?: ClassRule[];
  /** The combinations that are the classes 1, 2, … Without them, each part of a pass numbers those that it meets. */
  combinations?: number[][];
  /** Whether the two kinds of pixel in `gaps` keep those values, and are not read as no data. */
  showsGaps?: boolean;
}

/** The one tile of a derived map. It has no bytes, and its blocks are the windows in which the map is read. */
export interface DerivedTile extends Tile {
  derivation: Derivation;
}

export function derivationOf(tiles: readonly Tile[]): Derivation | undefined {
  return (tiles[0] as Partial<DerivedTile> | undefined)?.derivation;
}

/** The first layer has data and another has none; and no rule holds. */
export const gaps = { lacking: -1, untaken: -2 };

export function partsOf(condition: Condition): Condition[] {
  return "of" in condition ? [condition.of].flat() : [];
}

/** For each rule, how many pixels away a layer can still change whether a pixel is of its class. */
export function reachesOf(rules: readonly ClassRule[]): number[] {
  const reaches: number[] = [];
  const reachOf = (condition: Condition): number =>
    condition.kind === "class"
      ? reaches[condition.place]
      : Math.max(0, ...partsOf(condition).map(reachOf)) + (condition.kind === "near" ? condition.reach : 0);
  for (const { holds } of rules) reaches.push(Math.max(reaches.at(-1) ?? 0, reachOf(holds)));
  return reaches;
}

/** The highest class of a derived map, where that is known before it is read. */
export function highestClassOf({ rules, combinations }: Derivation): number | undefined {
  return rules.length || combinations?.length;
}

/** The class of the pixels that two lists of rules give these classes, of which the second may be 0 for none. */
export function crossedClass(first: number, second: number, secondCount: number): number {
  return first * (secondCount + 1) + second;
}

export function uncrossed(value: number, secondCount: number): [first: number, second: number] {
  return [Math.floor(value / (secondCount + 1)), value % (secondCount + 1)];
}
