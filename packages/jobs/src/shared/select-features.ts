import type { PolygonSet } from "@areaframe/geo/polygons";

/** The parts of these items, and where each item's start once they are laid end to end. */
function partsOf(starts: Int32Array, items: readonly number[]): [starts: Int32Array, parts: number[]] {
  const parts: number[] = [];
  const newStarts = new Int32Array(items.length + 1);
  items.forEach((item, i) => {
    for (let part = starts[item]; part < starts[item + 1]; part++) parts.push(part);
    newStarts[i + 1] = parts.length;
  });
  return [newStarts, parts];
}

/** A copy of the polygons that holds only these features. */
export function selectFeatures(set: PolygonSet, features: readonly number[]): PolygonSet {
  const [featureStarts, polygons] = partsOf(set.featureStarts, features);
  const [polygonStarts, rings] = partsOf(set.polygonStarts, polygons);
  const ringStarts = new Int32Array(rings.length + 1);
  rings.forEach((ring, i) => {
    ringStarts[i + 1] = ringStarts[i] + set.ringStarts[ring + 1] - set.ringStarts[ring];
  });
  const coordinates = new Float64Array(2 * ringStarts[rings.length]);
  rings.forEach((ring, i) => {
    coordinates.set(
      set.coordinates.subarray(2 * set.ringStarts[ring], 2 * set.ringStarts[ring + 1]),
      2 * ringStarts[i],
    );
  });
  return { coordinates, ringStarts, polygonStarts, featureStarts };
}
