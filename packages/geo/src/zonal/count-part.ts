import {
  type AreaLattice,
  type GridShapes,
  type PartTallies,
  RasterKernel,
  type Rule,
  SpanKernel,
} from "@areaframe/kernel/raster";
import type { Reopen } from "../raster/band-reader.ts";
import { MapReader } from "../raster/map-reader.ts";
import type { Tile } from "../raster/mosaic.ts";
import { windowsOf } from "../raster/windows.ts";

/** What every part of a count shares, as plain data. */
export interface CountSetup {
  tiles: Tile[];
  shapes: GridShapes;
  rule: Rule;
  lattice?: AreaLattice;
}

/** The rows that bound some adjoining bands, from the top down. */
export type Part = number[];

export interface CountedPart extends PartTallies {
  /** The work of overlaying the polygons. If it is above the most allowed, the tallies are incomplete. */
  steps: number;
}

/** Returns the function that counts a part. Its result does not depend on which parts it counted before. */
export async function preparePartCounter(
  { tiles, shapes, rule, lattice }: CountSetup,
  reopen: Reopen,
  mostSteps: number,
): Promise<(part: Part) => CountedPart> {
  const kernel = new RasterKernel();
  const spans = kernel.guarded(() => new SpanKernel(kernel, shapes, rule, lattice));
  const reader = await MapReader.of(kernel, tiles, reopen);

  const countPart = (rows: Part): CountedPart => {
    reader.reset();
    spans.beginPart(rows[0], rows[rows.length - 1], mostSteps);
    let steps = 0;
    for (let band = 0; band + 1 < rows.length; band++) {
      const windows = windowsOf(tiles, rows[band], rows[band + 1]);
      const lefts = windows.map(({ left }) => left);
      const onRaster = windows.map((window) => window.tiles.length > 0);
      steps = spans.sweep(rows[band], rows[band + 1], lefts, onRaster);
      if (steps > mostSteps) break;
      for (const [index, window] of windows.entries())
        if (spans.hasSpans(index)) spans.count(index, reader.read(window), window.left, window.top);
    }
    return { ...spans.finishPart(), steps };
  };
  return (rows) => kernel.guarded(() => countPart(rows));
}
