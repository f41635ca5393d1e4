import type { Rule } from "@areaframe/kernel/raster";
import type { AreaScale } from "../crs/index.ts";
import { intersection, type Rectangle } from "../raster/grid.ts";
import type { RasterMap } from "../raster/index.ts";
import { bandEnd, pixelsToDecode } from "../raster/windows.ts";
import { firstBelow, partBorders } from "./borders.ts";
import type { CountSetup, Reading } from "./count-part.ts";
import { pixelAreas } from "./pixel-areas.ts";
import { type PlacedShapes, placeShapes, type ZoneLayer } from "./shapes.ts";
import type { Part } from "./sweep-part.ts";

/** A count, cut into parts that depend only on the map and the polygons. No pixel has been read yet. */
export interface CountPlan {
  /** Each crossing lists the layers that cut one another. Pixels outside its first are not counted in it. */
  crossings: number[][];
  shapes: PlacedShapes;
  setup: CountSetup;
  parts: Part[];
  /** The least rectangle round the pixels to be counted. It may reach off the map. */
  extent: Rectangle;
  /** The most pixels that each part decodes. */
  pixels: number[];
  /** The square metres in a pixel, unless they vary. */
  pixelArea?: number;
  /** For each layer, whether the box of any of its polygons meets a tile. */
  meetsMap: boolean[];
}

const leastPartRows = 256;

function boxAt(boxes: Int32Array, at: number): Rectangle {
  return { left: boxes[at], top: boxes[at + 1], right: boxes[at + 2], bottom: boxes[at + 3] };
}

function include(extent: Rectangle, box: Rectangle): void {
  extent.left = Math.min(extent.left, box.left);
  extent.top = Math.min(extent.top, box.top);
  extent.right = Math.max(extent.right, box.right);
  extent.bottom = Math.max(extent.bottom, box.bottom);
}

function meets({ width, height, tiles }: RasterMap, box: Rectangle): boolean {
  const whole = { left: 0, top: 0, right: width, bottom: height };
  return intersection(whole, box) !== undefined && tiles.some((tile) => intersection(tile, box));
}

function emptyExtent(): Rectangle {
  return { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
}

/** Widens the left and right of each band to the boxes that reach it. Band i lies between `rows[i]` and the next. */
function widen(sides: Float64Array, rows: Int32Array, boxes: Int32Array): void {
  for (let at = 0; at < boxes.length; at += 4) {
    for (let i = firstBelow(rows, boxes[at + 1]) - 1; rows[i] < boxes[at + 3]; i++) {
      sides[2 * i] = Math.min(sides[2 * i], boxes[at]);
      sides[2 * i + 1] = Math.max(sides[2 * i + 1], boxes[at + 2]);
    }
  }
}

/** The bands of rows through an extent, each narrowed to the columns that the boxes reach in it. */
function bandsOf(map: RasterMap, extent: Rectangle, boxes: Int32Array): Rectangle[] {
  const rows = [extent.top];
  for (let top = extent.top; top < extent.bottom; top = rows[rows.length - 1])
    rows.push(Math.min(bandEnd(map.tiles, top), extent.bottom));
  const sides = Float64Array.from({ length: 2 * rows.length }, (_, i) => (i % 2 ? -Infinity : Infinity));
  widen(sides, Int32Array.from(rows), boxes);
  return rows
    .map((top, i) => ({ left: sides[2 * i], top, right: sides[2 * i + 1], bottom: rows[i + 1] }))
    .filter(({ left, right }) => left < right);
}

/** `admit` is told how many pixels the polygons' borders cross, before any work that grows with that. */
export function planCount(
  map: RasterMap,
  layers: ZoneLayer[],
  crossings: number[][],
  rule: Rule,
  scale: AreaScale,
  admit: (crossed: number) => void,
  reading?: Reading,
): CountPlan {
  const isWanted = layers.map((_, layer) => crossings.some(([first]) => first === layer));
  const { shapes, borders, boxes } = placeShapes(layers, isWanted, map.transform, rule);
  admit(shapes.rowsCrossed + (rule === "coverage" ? shapes.columnsCrossed : 0));
  const meetsMap = layers.map(() => false);
  const extent = emptyExtent();
  // The boxes of the wanted polygons are moved to the front.
  let wantedEnd = 0;
  for (let at = 0; at < boxes.length; at += 4) {
    const layer = shapes.layerOfPolygon[at / 4];
    const box = boxAt(boxes, at);
    meetsMap[layer] ||= meets(map, box);
    if (!isWanted[layer] || box.left === box.right) continue;
    for (let side = 0; side < 4; side++) boxes[wantedEnd++] = boxes[at + side];
    include(extent, box);
  }

  const parts: Part[] = [];
  const pixels: number[] = [];
  for (const band of bandsOf(map, extent, boxes.subarray(0, wantedEnd))) {
    const last = parts.at(-1);
    if (last?.at(-1) === band.top && band.top - last[0] < leastPartRows) last.push(band.bottom);
    else {
      parts.push([band.top, band.bottom]);
      pixels.push(0);
    }
    pixels[pixels.length - 1] += pixelsToDecode(map.tiles, band);
  }

  const areas = meetsMap.every(Boolean) ? pixelAreas(scale, map.transform, extent) : 0;
  const [pixelArea, lattice] = typeof areas === "number" ? [areas] : [undefined, areas];
  const setup = {
    tiles: map.tiles,
    borders: partBorders(borders, parts),
    rule,
    lattice,
    reading,
  };
  return { crossings, shapes, setup, parts, extent, pixels, pixelArea, meetsMap };
}
