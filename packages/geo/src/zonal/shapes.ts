import { AreaframeError } from "@areaframe/base";
import { chainLength, type GridShapes, type Rule } from "@areaframe/kernel/raster";
import type { PolygonSet } from "../polygons/index.ts";
import { type Affine, determinantOf, toGrid } from "../raster/grid.ts";

/** Polygons in the raster's coordinate system, grouped into zones. */
export interface ZoneLayer {
  /** What messages call it. */
  name: string;
  polygons: PolygonSet;
  /** The zone of each feature, from 0. */
  zoneOfFeature: Int32Array;
}

/** The layers' polygons on a grid, numbered through all the layers. A polygon's tag is twice its number, plus 1 if wanted. */
export interface PlacedShapes extends GridShapes {
  layerOfPolygon: Int32Array;
  zoneOfPolygon: Int32Array;
  /** For each polygon, the left, top, right and bottom of the pixels that it may touch. */
  boxes: Int32Array;
  /** The rows and columns that all edges cross. */
  rowsCrossed: number;
  columnsCrossed: number;
}

const edgesInChain = 64;
const farthest = 2 ** 29;

/**
 * Under the centre rule, polygons move east and a little north by this much of a pixel. A centre on a border
 * then falls in the zone to its west, or south, as in GDAL, however the grid is stored and whatever the rounding.
 */
const nudge = { east: 2e-9, north: 2.71e-10 };
/** Under the coverage rule, a vertex this near a pixel's side is on it. */
const snap = 1e-8;

function snapped(value: number): number {
  const whole = Math.round(value);
  return Math.abs(value - whole) < snap ? whole : value;
}

function tooFar(layer: ZoneLayer, feature: number): AreaframeError {
  const message = `${layer.name}, feature ${feature + 1} lies over 500 million pixels from the raster. Check the coordinate system of both.`;
  return new AreaframeError("input", message, { file: layer.name, row: feature + 1 });
}

/** Moves the layers to pixel coordinates. Only pixels in a layer for which `isWanted` holds are counted. */
export function placeShapes(
  layers: ZoneLayer[],
  isWanted: boolean[],
  transform: Affine,
  rule: Rule,
): PlacedShapes {
  const total = (size: (set: PolygonSet) => number): number =>
    layers.reduce((sum, { polygons }) => sum + size(polygons), 0);
  const rings = total(({ ringStarts }) => ringStarts.length - 1);
  const vertices = total(({ coordinates }) => coordinates.length / 2);
  const polygonCount = total(({ polygonStarts }) => polygonStarts.length - 1);
  const points = new Float64Array(2 * (vertices + rings));
  const chains = new Int32Array(chainLength * (rings + Math.ceil(vertices / edgesInChain)));
  const layerOfPolygon = new Int32Array(polygonCount);
  const zoneOfPolygon = new Int32Array(polygonCount);
  const boxes = new Int32Array(4 * polygonCount);

  const [west, b, c, north, e, f] = transform;
  const determinant = determinantOf(transform);
  const side = rule === "center" ? Math.sqrt(Math.abs(determinant)) : 0;
  const [columnShift, rowShift] = toGrid([0, b, c, 0, e, f], nudge.east * side, nudge.north * side);
  const crossed = new Float64Array(2);
  let pointCount = 0;
  let chainEnd = 0;

  const addRing = (coordinates: Float64Array, first: number, end: number, tag: number): void => {
    const start = pointCount;
    for (let vertex = first; vertex <= end && end > first; vertex++) {
      const at = 2 * (vertex < end ? vertex : first);
      const x = coordinates[at] - west;
      const y = coordinates[at + 1] - north;
      const column = (f * x - c * y) / determinant;
      const row = (b * y - e * x) / determinant;
      points[2 * pointCount] = side ? column + columnShift : snapped(column);
      points[2 * pointCount++ + 1] = side ? row + rowShift : snapped(row);
    }
    for (let from = start; from < pointCount - 1; from += edgesInChain) {
      const last = Math.min(from + edgesInChain, pointCount - 1);
      let top = points[2 * from + 1];
      let bottom = top;
      for (let at = 2 * from + 2; at <= 2 * last; at += 2) {
        top = Math.min(top, points[at + 1]);
        bottom = Math.max(bottom, points[at + 1]);
        crossed[0] += Math.abs(points[at] - points[at - 2]);
        crossed[1] += Math.abs(points[at + 1] - points[at - 1]);
      }
      chains[chainEnd++] = from;
      chains[chainEnd++] = last;
      chains[chainEnd++] = tag;
      chains[chainEnd++] = Math.floor(top);
      chains[chainEnd++] = Math.ceil(bottom);
    }
  };

  /** Records the box of the points from `start` on, and says whether they are near enough. */
  const addBox = (polygon: number, start: number): boolean => {
    if (start === pointCount) return true;
    for (let axis = 0; axis < 2; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = 2 * start + axis; at < 2 * pointCount; at += 2) {
        low = Math.min(low, points[at]);
        high = Math.max(high, points[at]);
      }
      if (!(low > -farthest && high < farthest)) return false;
      boxes[4 * polygon + axis] = Math.floor(low);
      boxes[4 * polygon + axis + 2] = Math.floor(high) + 1;
    }
    return true;
  };

  let number = 0;
  for (const [index, layer] of layers.entries()) {
    const { coordinates, ringStarts, polygonStarts, featureStarts } = layer.polygons;
    for (let feature = 0; feature + 1 < featureStarts.length; feature++) {
      for (let polygon = featureStarts[feature]; polygon < featureStarts[feature + 1]; polygon++, number++) {
        const start = pointCount;
        for (let ring = polygonStarts[polygon]; ring < polygonStarts[polygon + 1]; ring++)
          addRing(coordinates, ringStarts[ring], ringStarts[ring + 1], 2 * number + Number(isWanted[index]));
        if (!addBox(number, start)) throw tooFar(layer, feature);
        layerOfPolygon[number] = index;
        zoneOfPolygon[number] = layer.zoneOfFeature[feature];
      }
    }
  }
  const [columnsCrossed, rowsCrossed] = crossed;
  return {
    points,
    chains: chains.slice(0, chainEnd),
    layerOfPolygon,
    zoneOfPolygon,
    boxes,
    rowsCrossed,
    columnsCrossed,
  };
}
