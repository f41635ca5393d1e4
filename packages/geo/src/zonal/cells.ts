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
  readonly sums = new CellSums();
  readonly means = new CellMeans();
  /** For each layer of the crossing, the zone of each cell. */
  private readonly zones: number[][];
  private readonly numbers = new Map<number | string, number>();

  constructor(layers: number[]) {
    this.layers = layers;
    this.zones = layers.map(() => []);
  }

  get count(): number {
    return this.numbers.size;
  }

  /** The cells that hold a place, given the zones of every layer that hold it. */
  holding(zonesByLayer: number[][]): number[] {
    const cells: number[] = [];
    const chosen: number[] = [];
    const choose = (depth: number): void => {
      if (depth === this.layers.length) {
        cells.push(this.numberOf(chosen));
        return;
      }
      const zones = zonesByLayer[this.layers[depth]];
      for (const zone of zones.length || depth === 0 ? zones : none) {
        chosen[depth] = zone;
        choose(depth + 1);
      }
    };
    choose(0);
    return cells;
  }

  /** The cells' ranks by zone, with −1 last, and their zones in that order. */
  sorted(): { ranks: Int32Array; zones: Int32Array[] } {
    const ranks = ranksOf(this.numbers.size, (a, b) => {
      for (const zones of this.zones) if (zones[a] !== zones[b]) return (zones[a] >>> 0) - (zones[b] >>> 0);
      return 0;
    });
    const zones = this.zones.map((unsorted) => {
      const sorted = new Int32Array(ranks.length);
      for (let cell = 0; cell < ranks.length; cell++) sorted[ranks[cell]] = unsorted[cell];
      return sorted;
    });
    return { ranks, zones };
  }

  private numberOf(chosen: number[]): number {
    const key = chosen.length === 1 ? chosen[0] : chosen.join();
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    for (let depth = 0; depth < chosen.length; depth++) this.zones[depth].push(chosen[depth]);
    this.numbers.set(key, this.numbers.size);
    return this.numbers.size - 1;
  }
}
