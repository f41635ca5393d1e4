import { IntList } from "../arrays.ts";
import { CellMeans } from "./cell-means.ts";
import { CellSums } from "./cell-sums.ts";

/** The place of each item once they are sorted. */
export function ranksOf(count: number, compare: (a: number, b: number) => number): Int32Array {
  const ranks = new Int32Array(count);
  const order = Array.from({ length: count }, (_, item) => item).sort(compare);
  for (let rank = 0; rank < count; rank++) ranks[order[rank]] = rank;
  return ranks;
}

/** Stands for the part of a zone that lies in no zone of another layer. */
const none = [-1];

/** The cells of one crossing, numbered as they are met, with their sums. */
export class Cells {
  readonly layers: number[];
  readonly sums: CellSums;
  readonly means = new CellMeans();
  /** For each layer of the crossing, the zone of each cell. */
  private readonly zones: IntList[];
  /** By its zone in the first layer, the number of the cell that is in no zone of any other; −1 until it is met. */
  private readonly loneNumbers: Int32Array;
  /** For each layer of the crossing, what its zone weighs in a cell's key. None if keys would be too long for numbers. */
  private readonly weights?: number[];
  private readonly chosen: number[] = [];
  private readonly numbers = new Map<number | string, number>();

  /** `zoneCounts` has the number of zones in every layer, whether in this crossing or not. */
  constructor(layers: number[], zoneCounts: Int32Array, hasAreas: boolean) {
    this.layers = layers;
    this.sums = new CellSums(hasAreas);
    this.zones = layers.map(() => new IntList());
    this.loneNumbers = new Int32Array(zoneCounts[layers[0]]).fill(-1);
    const weights = [1];
    for (const layer of layers) weights.push(weights[weights.length - 1] * (zoneCounts[layer] + 1));
    if (Number.isSafeInteger(weights.pop())) this.weights = weights;
  }

  get count(): number {
    return this.zones[0].length;
  }

  /** The cell that holds a place, given the one zone of every layer that holds it, or −1. It is −1 outside the first layer. */
  holdingOnly(zoneInLayer: Int32Array): number {
    const { layers, chosen } = this;
    for (let depth = 0; depth < layers.length; depth++) chosen[depth] = zoneInLayer[layers[depth]];
    return chosen[0] < 0 ? -1 : this.numberOf(chosen);
  }

  /** The cell that is in this zone of the first layer, and in no zone of any other. */
  private lone(zone: number): number {
    if (this.loneNumbers[zone] < 0) {
      this.loneNumbers[zone] = this.count;
      for (let depth = 0; depth < this.zones.length; depth++) this.zones[depth].push(depth ? -1 : zone);
    }
    return this.loneNumbers[zone];
  }

  /** The cells that hold a place, given the zones of every layer that hold it. */
  holding(zonesByLayer: number[][]): number[] {
    const cells: number[] = [];
    this.choose(zonesByLayer, 0, cells);
    return cells;
  }

  /** The cells' ranks by zone, with −1 last, and their zones in that order. */
  sorted(): { ranks: Int32Array; zones: Int32Array[] } {
    const lists = this.zones.map((zones) => zones.view());
    const ranks =
      this.numbers.size === 0
        ? this.loneRanks()
        : ranksOf(this.count, (a, b) => {
            for (const zones of lists) if (zones[a] !== zones[b]) return (zones[a] >>> 0) - (zones[b] >>> 0);
            return 0;
          });
    const zones = lists.map((unsorted) => {
      const sorted = new Int32Array(ranks.length);
      for (let cell = 0; cell < ranks.length; cell++) sorted[ranks[cell]] = unsorted[cell];
      return sorted;
    });
    return { ranks, zones };
  }

  private loneRanks(): Int32Array {
    const { loneNumbers } = this;
    const ranks = new Int32Array(this.count);
    for (let zone = 0, rank = 0; zone < loneNumbers.length; zone++)
      if (loneNumbers[zone] >= 0) ranks[loneNumbers[zone]] = rank++;
    return ranks;
  }

  private choose(zonesByLayer: number[][], depth: number, cells: number[]): void {
    const zones = zonesByLayer[this.layers[depth]];
    const choices = zones.length || depth === 0 ? zones : none;
    for (let i = 0; i < choices.length; i++) {
      this.chosen[depth] = choices[i];
      if (depth + 1 === this.layers.length) cells.push(this.numberOf(this.chosen));
      else this.choose(zonesByLayer, depth + 1, cells);
    }
  }

  private numberOf(chosen: number[]): number {
    const { weights } = this;
    let others = 0;
    for (let depth = 1; depth < chosen.length; depth++)
      others += (chosen[depth] + 1) * (weights?.[depth] ?? 1);
    if (others === 0) return this.lone(chosen[0]);
    const key = weights ? others + chosen[0] : chosen.join();
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    this.numbers.set(key, this.count);
    for (let depth = 0; depth < chosen.length; depth++) this.zones[depth].push(chosen[depth]);
    return this.count - 1;
  }
}
