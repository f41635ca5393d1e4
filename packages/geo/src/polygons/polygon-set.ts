/** Polygon features in flat arrays. It is plain data, so that it crosses threads cheaply. */
export interface PolygonSet {
  /** x, y, x, y, … of every ring. A ring does not repeat its first vertex. */
  coordinates: Float64Array;
  /** Ring r holds the vertices ringStarts[r] up to ringStarts[r + 1]. */
  ringStarts: Int32Array;
  /** Polygon p holds the rings polygonStarts[p] up to polygonStarts[p + 1]: its outline, then its holes. */
  polygonStarts: Int32Array;
  /** Feature f holds the polygons featureStarts[f] up to featureStarts[f + 1]; none for a null geometry. */
  featureStarts: Int32Array;
}

/** A feature for each four vertices. */
export function quadrilaterals(coordinates: Float64Array): PolygonSet {
  const each = Int32Array.from({ length: coordinates.length / 8 + 1 }, (_, shape) => shape);
  return {
    coordinates,
    ringStarts: each.map((shape) => 4 * shape),
    polygonStarts: each,
    featureStarts: each,
  };
}
