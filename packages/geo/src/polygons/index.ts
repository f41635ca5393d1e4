export { wrapLongitudes } from "./antimeridian.ts";
export type { Attributes } from "./attributes.ts";
export { checkShapes } from "./check-shapes.ts";
export { readDbf } from "./dbf.ts";
export {
  type LabelledPolygons,
  simplifiedOutlines,
  type ZoneGeometry,
  zoneGeometries,
} from "./geometries.ts";
export { groundHectares } from "./ground-area.ts";
export type { Layer, LayerOptions } from "./layer.ts";
export { type PolygonSet, quadrilaterals } from "./polygon-set.ts";
export { readAttributes } from "./read-attributes.ts";
export { layerFromGeoJson, readLayer } from "./read-layer.ts";
export { type PointLayer, pointsFromGeoJson, readPoints } from "./read-points.ts";
export { type Bounds, boundsOf } from "./rings.ts";
