export type { Region } from "../kernel.ts";
export { type Plane, PlaneKernel, type Range } from "./planes.ts";
export { overlayRoutines } from "./routines.ts";
export { TileKernel, tileSide } from "./tiles.ts";
