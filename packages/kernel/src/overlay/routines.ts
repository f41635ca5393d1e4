import type { Routine } from "../kernel.ts";
import type { RasterKernel } from "../raster/index.ts";

/** The exports of assembly/overlay, where each is described. They are part of the raster module, whose pixels they read. */
export type OverlayRoutines = Record<
  | "addValuesInRange"
  | "bytesInRange"
  | "bytesInSet"
  | "compareBytes"
  | "compareValues"
  | "copyRows"
  | "copySpans"
  | "deflateTile"
  | "fillPlane"
  | "hasBits"
  | "joinPlanes"
  | "lookUpPairs"
  | "narrowCodes"
  | "paintCodes"
  | "spreadAcross"
  | "spreadDown"
  | "widenBytes",
  Routine
>;

export function overlayRoutines(kernel: RasterKernel): OverlayRoutines {
  return kernel.routines as unknown as OverlayRoutines;
}
