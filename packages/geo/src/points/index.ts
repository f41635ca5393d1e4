export { toWorld } from "../raster/grid.ts";
export { type Candidate, Candidates } from "./candidates.ts";
export { type DrawnPart, preparePartDrawer } from "./draw-part.ts";
export { degreesOfPixels, type Pixels, type Points, pixelsAt } from "./place.ts";
export { planLookup, readValues } from "./values-at.ts";
