export { toWorld } from "../raster/grid.ts";
export { type Candidate, Candidates } from "./candidates.ts";
export { type DrawnPart, preparePartDrawer } from "./draw-part.ts";
export { metresBetween, NearbyPlaces, type Place } from "./nearby.ts";
export { degreesOfPixels, inDegrees, type Pixels, type Points, pixelsAt } from "./place.ts";
export { planLookup, readValues } from "./values-at.ts";
