export { type Crs, longitudeLatitude, metresInDegree, squareMetresInHectare, Unsupported } from "./crs.ts";
export { crsFromGeoKeys, type GeoKeys } from "./geo-keys.ts";
export { type AreaScale, groundAreaScale, groundOf } from "./ground.ts";
export { mendModis } from "./modis.ts";
export { attempt, parseCrs, warpRemedy } from "./parse-crs.ts";
export { agreeOver, reprojectPolygons, sameCrs } from "./reproject.ts";
