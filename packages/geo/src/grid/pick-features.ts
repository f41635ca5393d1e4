import { PolygonBuilder } from "../polygons/builder.ts";
import type { PolygonSet } from "../polygons/polygon-set.ts";
import { polygonsOf } from "../polygons/rings.ts";

/** A set of these features alone, in this order. */
export function pickFeatures(set: PolygonSet, features: Iterable<number>): PolygonSet {
  const builder = new PolygonBuilder("The features drawn");
  for (const feature of features) {
    for (const rings of polygonsOf(set, feature)) {
      for (const ring of rings) builder.ring(ring);
      builder.endPolygon();
    }
    builder.endFeature();
  }
  return builder.finish();
}
