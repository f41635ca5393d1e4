export type { PartTallies, Rule } from "@areaframe/kernel/raster";
export type { Tails } from "../raster/tails.ts";
export type { Means } from "./cell-means.ts";
export {
  type CountedPart,
  type CountSetup,
  preparePartCounter,
  type Reading,
} from "./count-part.ts";
export { type CountPlan, planCount } from "./plan.ts";
export type { ZoneLayer } from "./shapes.ts";
export type { Part } from "./sweep-part.ts";
export { type Crossing, type Overlap, type ZonalCounts, ZonalTotals } from "./totals.ts";
