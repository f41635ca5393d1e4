import type { ClassPixels, RasterKernel } from "@areaframe/kernel/raster";
import type { Reopen } from "../raster/band-reader.ts";
import { MapReader } from "../raster/map-reader.ts";
import type { Tile } from "../raster/mosaic.ts";
import type { Window } from "../raster/windows.ts";
import { derivationOf } from "./derivation.ts";

/** Reads windows of a map of classes, whether it is stored or derived. */
export interface ClassReader {
  reset(): void;
  read(window: Window): ClassPixels;
  /** For a derived map: the windows of stored maps that reading one takes. */
  sourcesOf?(window: Window): Window[];
  /** For a derived map: the suspect values of its layers that were met since the last reset. */
  readonly fills?: [layer: number, value: number][];
}

export async function openClassReader(
  kernel: RasterKernel,
  reopen: Reopen,
  tiles: readonly Tile[],
): Promise<ClassReader> {
  const derivation = derivationOf(tiles);
  if (!derivation) return new MapReader(kernel, reopen);
  return (await import("./reader.ts")).openDerived(kernel, reopen, derivation);
}
