/** The borders of polygons as threads share them: in the map's own coordinates, from which each part places its own. */
import { chainLength, type GridShapes, type Rule } from "@areaframe/kernel/raster";
import { sharedIfLarge } from "../arrays.ts";
import { type Affine, determinantOf, toGrid } from "../raster/grid.ts";

export const edgesInChain = 64;

/**
 * The numbers that describe a chain of edges. It runs through the vertices from `first` up to `end`, and on to `next`,
 * which is `end` or the start of its ring. It reaches the rows from `top` up to `bottom`.
 */
export const link = { first: 0, end: 1, next: 2, tag: 3, top: 4, bottom: 5 } as const;
export const linkCount = 6;

export interface Borders {
  transform: Affine;
  rule: Rule;
  /** Each layer's vertices, and the number of the first chain after its own. */
  layers: { coordinates: Float64Array; chainEnd: number }[];
  chains: Int32Array;
}

/** Part p begins at the row `tops[p]`, and meets the chains `members[starts[p]]` up to `members[starts[p + 1]]`. */
export interface PartedBorders extends Borders {
  tops: number[];
  starts: Int32Array;
  members: Int32Array;
}

/**
 * Under the centre rule, polygons move east and a little north by this much of a pixel. A centre on a border
 * then falls in the zone to its west, or south, as in GDAL, however the grid is stored and whatever the rounding.
 */
const nudge = { east: 2e-9, north: 2.71e-10 };
/** Under the coverage rule, a vertex this near a pixel's side is on it. */
const snap = 1e-8;

function snapped(value: number): number {
  // Math.round takes a branch, which here would go either way at random.
  const whole = Math.floor(value + 0.5);
  return Math.abs(value - whole) < snap ? whole : value;
}

/** Moves chains to pixel coordinates. */
export class ChainPlacer {
  /** The transform, its determinant, and the nudge in columns and rows. */
  private readonly terms: Float64Array;
  private readonly isNudged: boolean;

  constructor(transform: Affine, rule: Rule) {
    const [, b, c, , e, f] = transform;
    const determinant = determinantOf(transform);
    const side = Math.sqrt(Math.abs(determinant));
    const shift = toGrid([0, b, c, 0, e, f], nudge.east * side, nudge.north * side);
    this.terms = Float64Array.of(...transform, determinant, ...shift);
    this.isNudged = rule === "center";
  }

  /** Writes the points of the chain at offset `chain` to `points`, from offset `start`. Returns where they end. */
  place(
    coordinates: Float64Array,
    chains: Int32Array,
    chain: number,
    points: Float64Array,
    start: number,
  ): number {
    const { terms, isNudged } = this;
    const end = chains[chain + link.end];
    let to = start;
    for (let vertex = chains[chain + link.first]; vertex <= end; vertex++) {
      const at = 2 * (vertex < end ? vertex : chains[chain + link.next]);
      const x = coordinates[at] - terms[0];
      const y = coordinates[at + 1] - terms[3];
      const column = (terms[5] * x - terms[2] * y) / terms[6];
      const row = (terms[1] * y - terms[4] * x) / terms[6];
      points[to++] = isNudged ? column + terms[7] : snapped(column);
      points[to++] = isNudged ? row + terms[8] : snapped(row);
    }
    return to;
  }
}

/** The first of these ascending rows that lies below `row`, or their count if none does. */
export function firstBelow(rows: Int32Array, row: number): number {
  let first = 0;
  for (let end = rows.length; first < end; ) {
    const middle = (first + end) >> 1;
    if (rows[middle] <= row) first = middle + 1;
    else end = middle;
  }
  return first;
}

/** Lists the chains that each part meets. A part is given by the rows that bound its bands. */
export function partBorders(borders: Borders, parts: readonly number[][]): PartedBorders {
  const { chains } = borders;
  const tops = parts.map((rows) => rows[0]);
  const bottoms = Int32Array.from(parts, (rows) => rows[rows.length - 1]);
  /** Steps each part's place on by one for each chain that it meets, and writes the chain there if it can. */
  const deal = (places: Int32Array, members?: Int32Array): void => {
    for (let at = 0, chain = 0; at < chains.length; at += linkCount, chain++) {
      const bottom = chains[at + link.bottom];
      for (let part = firstBelow(bottoms, chains[at + link.top]); part < tops.length; part++) {
        if (tops[part] >= bottom) break;
        if (members) members[places[part]] = chain;
        places[part]++;
      }
    }
  };
  const starts = new Int32Array(parts.length + 1);
  deal(starts.subarray(1));
  for (let part = 0; part < parts.length; part++) starts[part + 1] += starts[part];
  const members = new Int32Array(sharedIfLarge(4 * starts[parts.length]));
  deal(starts.slice(), members);
  return { ...borders, tops, starts, members };
}

/** Returns the function that gives the shapes of the part that begins at a row. They hold until its next call. */
export function partShapes(borders: PartedBorders): (top: number) => GridShapes {
  const { layers, chains, tops, starts } = borders;
  const placer = new ChainPlacer(borders.transform, borders.rule);
  let points = new Float64Array(0);
  return (top) => {
    const part = tops.indexOf(top);
    const members = borders.members.subarray(starts[part], starts[part + 1]);
    let length = 0;
    for (let i = 0; i < members.length; i++) {
      const chain = linkCount * members[i];
      length += 2 * (chains[chain + link.end] - chains[chain + link.first] + 1);
    }
    if (length > points.length) points = new Float64Array(Math.ceil(1.25 * length));
    const placed = new Int32Array(chainLength * members.length);
    for (let i = 0, layer = 0, start = 0, to = 0; i < members.length; i++) {
      while (members[i] >= layers[layer].chainEnd) layer++;
      const chain = linkCount * members[i];
      placed[to++] = start / 2;
      start = placer.place(layers[layer].coordinates, chains, chain, points, start);
      placed[to++] = start / 2 - 1;
      placed[to++] = chains[chain + link.tag];
      placed[to++] = chains[chain + link.top];
      placed[to++] = chains[chain + link.bottom];
    }
    return { points: points.subarray(0, length), chains: placed };
  };
}
