import { AreaframeError } from "@areaframe/base";
import type { Rule } from "@areaframe/kernel/raster";
import { sharedIfLarge } from "../arrays.ts";
import type { PolygonSet } from "../polygons/index.ts";
import type { Affine } from "../raster/grid.ts";
import { type Borders, ChainPlacer, edgesInChain, link, linkCount } from "./borders.ts";

/** Polygons in the raster's coordinate system, grouped into zones. */
export interface ZoneLayer {
  /** What messages call it. */
  name: string;
  polygons: PolygonSet;
  /** The zone of each feature, from 0. */
  zoneOfFeature: Int32Array;
}

/** The layers' polygons on a grid, numbered through all the layers. A polygon's tag is twice its number, plus 1 if wanted. */
export interface PlacedShapes {
  layerOfPolygon: Uint8Array;
  zoneOfPolygon: Int32Array;
  /** The rows and columns that all edges cross. */
  rowsCrossed: number;
  columnsCrossed: number;
}

const farthest = 2 ** 29;

function tooFar(layer: ZoneLayer, feature: number): AreaframeError {
  const message = `${layer.name}, feature ${feature + 1} lies over 500 million pixels from the raster. Check the coordinate system of both.`;
  return new AreaframeError("input", message, { file: layer.name, row: feature + 1 });
}

/** By how much one integer passes another, or 0. It takes no branch, which along a border would go either way at random. */
function excess(a: number, b: number): number {
  return (a - b) & ((b - a) >> 31);
}

function chainCountOf({ ringStarts }: PolygonSet): number {
  let count = 0;
  for (let ring = 1; ring < ringStarts.length; ring++)
    count += Math.ceil((ringStarts[ring] - ringStarts[ring - 1]) / edgesInChain);
  return count;
}

/** Cuts polygons into chains, and measures them in pixels. */
class ChainCutter {
  readonly chains: Int32Array;
  /** The columns and the rows that the edges so far cross. */
  readonly crossed = new Float64Array(2);
  count = 0;
  private readonly placer: ChainPlacer;
  private readonly points = new Float64Array(2 * (edgesInChain + 1));

  constructor(chainCount: number, placer: ChainPlacer) {
    this.chains = new Int32Array(sharedIfLarge(4 * linkCount * chainCount));
    this.placer = placer;
  }

  /** Adds a polygon, writes its box as that of the polygon `tag / 2`, and says whether it is near enough. */
  add(set: PolygonSet, polygon: number, tag: number, boxes: Int32Array): boolean {
    const { chains, crossed, points } = this;
    const { coordinates, ringStarts, polygonStarts } = set;
    let left = farthest;
    let top = farthest;
    let right = -farthest;
    let bottom = -farthest;
    const countBefore = this.count;
    for (let ring = polygonStarts[polygon]; ring < polygonStarts[polygon + 1]; ring++) {
      const ringEnd = ringStarts[ring + 1];
      for (let first = ringStarts[ring]; first < ringEnd; first += edgesInChain) {
        const chain = linkCount * this.count++;
        const end = Math.min(first + edgesInChain, ringEnd);
        chains[chain + link.first] = first;
        chains[chain + link.end] = end;
        chains[chain + link.next] = end < ringEnd ? end : ringStarts[ring];
        chains[chain + link.tag] = tag;
        const length = this.placer.place(coordinates, chains, chain, points, 0);
        let high = Math.floor(points[1]) | 0;
        let low = high;
        let columns = 0;
        let rows = 0;
        // A ring is closed, so its first vertex comes again.
        for (let at = 2; at < length; at += 2) {
          if (!(Math.abs(points[at]) < farthest && Math.abs(points[at + 1]) < farthest)) return false;
          const column = Math.floor(points[at]) | 0;
          const row = Math.floor(points[at + 1]) | 0;
          left -= excess(left, column);
          right += excess(column, right);
          high -= excess(high, row);
          low += excess(row, low);
          columns += Math.abs(points[at] - points[at - 2]);
          rows += Math.abs(points[at + 1] - points[at - 1]);
        }
        crossed[0] += columns;
        crossed[1] += rows;
        chains[chain + link.top] = high;
        chains[chain + link.bottom] = low + 1;
        top = Math.min(top, high);
        bottom = Math.max(bottom, low);
      }
    }
    if (this.count === countBefore) return true;
    const box = 4 * (tag >> 1);
    boxes[box] = left;
    boxes[box + 1] = top;
    boxes[box + 2] = right + 1;
    boxes[box + 3] = bottom + 1;
    return true;
  }
}

/**
 * Finds where the layers lie on the grid. Only pixels in a layer for which `isWanted` holds are counted.
 * `boxes` has, for each polygon, the left, top, right and bottom of the pixels that it may touch.
 */
export function placeShapes(
  layers: ZoneLayer[],
  isWanted: boolean[],
  transform: Affine,
  rule: Rule,
): { shapes: PlacedShapes; borders: Borders; boxes: Int32Array } {
  const total = (size: (set: PolygonSet) => number): number =>
    layers.reduce((sum, { polygons }) => sum + size(polygons), 0);
  const polygonCount = total(({ polygonStarts }) => polygonStarts.length - 1);
  const layerOfPolygon = new Uint8Array(polygonCount);
  const zoneOfPolygon = new Int32Array(polygonCount);
  const boxes = new Int32Array(4 * polygonCount);
  const cutter = new ChainCutter(total(chainCountOf), new ChainPlacer(transform, rule));
  const borders: Borders = { transform, rule, layers: [], chains: cutter.chains };
  let number = 0;
  for (const [index, layer] of layers.entries()) {
    const { coordinates, featureStarts } = layer.polygons;
    for (let feature = 0; feature + 1 < featureStarts.length; feature++) {
      for (let polygon = featureStarts[feature]; polygon < featureStarts[feature + 1]; polygon++, number++) {
        const tag = 2 * number + Number(isWanted[index]);
        if (!cutter.add(layer.polygons, polygon, tag, boxes)) throw tooFar(layer, feature);
        layerOfPolygon[number] = index;
        zoneOfPolygon[number] = layer.zoneOfFeature[feature];
      }
    }
    borders.layers.push({ coordinates, chainEnd: cutter.count });
  }
  const [columnsCrossed, rowsCrossed] = cutter.crossed;
  return { shapes: { layerOfPolygon, zoneOfPolygon, rowsCrossed, columnsCrossed }, borders, boxes };
}
