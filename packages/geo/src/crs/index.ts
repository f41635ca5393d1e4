export { type Crs, longitudeLatitude } from "./crs.ts";
export { crsFromGeoKeys, type GeoKeys } from "./geo-keys.ts";
export { type AreaScale, groundAreaScale } from "./ground.ts";
export { parseCrs } from "./parse-crs.ts";
export { reprojectPolygons, sameCrs } from "./reproject.ts";
