import type { Rule } from "@areaframe/kernel/raster";
import type { PolygonSet } from "../polygons/polygon-set.ts";
import { type Affine, toGrid } from "./grid.ts";

/** For each polygon, a left, top, right and bottom that hold all the pixels that it counts under a rule. */
export function pixelBoxesOf(sets: readonly PolygonSet[], transform: Affine, rule: Rule): number[] {
  // A border on the edge of a tile takes no centre from the next, but rounding may give it a sliver.
  const margin = rule === "center" ? -0.25 : 0.01;
  const boxes: number[] = [];
  for (const { coordinates, ringStarts, polygonStarts } of sets) {
    for (let polygon = 0; polygon + 1 < polygonStarts.length; polygon++) {
      let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
      for (let at = ringStarts[polygonStarts[polygon]]; at < ringStarts[polygonStarts[polygon + 1]]; at++) {
        const [column, row] = toGrid(transform, coordinates[2 * at], coordinates[2 * at + 1]);
        [left, top] = [Math.min(left, column), Math.min(top, row)];
        [right, bottom] = [Math.max(right, column), Math.max(bottom, row)];
      }
      const box = [
        Math.floor(left - margin),
        Math.floor(top - margin),
        Math.ceil(right + margin),
        Math.ceil(bottom + margin),
      ];
      if (box[0] < box[2] && box[1] < box[3]) boxes.push(...box);
    }
  }
  return boxes;
}
