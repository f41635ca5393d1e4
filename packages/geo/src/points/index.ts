export { toWorld } from "../raster/grid.ts";
export { degreesOfPixels, type Pixels, type Points, pixelsAt } from "./place.ts";
export { planLookup, readValues } from "./values-at.ts";
