export type { PolygonSet } from "./polygon-set.ts";
