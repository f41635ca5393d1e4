import type { Step } from "@areaframe/base";
import type { RasterKernel, SpanKernel } from "@areaframe/kernel/raster";
import type { ClassReader } from "../derived/open-reader.ts";
import { holdWindows, isRemote } from "../raster/ahead.ts";
import type { Reopen } from "../raster/band-reader.ts";
import type { Tile } from "../raster/mosaic.ts";
import { type Window, windowsOf } from "../raster/windows.ts";

/** The rows that bound some adjoining bands, from the top down. */
export type Part = number[];

/** Visits each window of a part that a polygon reaches. Returns the steps taken, and stops once they are too many. */
export function sweepPart(
  spans: SpanKernel,
  tiles: Tile[],
  rows: Part,
  mostSteps: number,
  visit: (index: number, window: Window) => void,
): number {
  spans.beginPart(rows[0], rows[rows.length - 1], mostSteps);
  let steps = 0;
  for (let band = 0; band + 1 < rows.length; band++) {
    const windows = windowsOf(tiles, rows[band], rows[band + 1]);
    const lefts = windows.map(({ left }) => left);
    const onRaster = windows.map((window) => window.tiles.length > 0);
    steps = spans.sweep(rows[band], rows[band + 1], lefts, onRaster);
    if (steps > mostSteps) break;
    for (const [index, window] of windows.entries()) if (spans.hasSpans(index)) visit(index, window);
  }
  return steps;
}

export interface Sweep {
  kernel: RasterKernel;
  spans: SpanKernel;
  tiles: Tile[];
  mostSteps: number;
  reopen: Reopen;
  reader: Pick<ClassReader, "sourcesOf" | "reset">;
}

/** A function that sweeps a part, guarded. On a remote map, a sweep that reads nothing first finds the blocks to fetch. */
export function sweepStep<Output>(
  { kernel, spans, tiles, mostSteps, reopen, reader }: Sweep,
  doPart: (rows: Part) => Output,
): Step<Part, Output> {
  if (!isRemote(tiles)) return (rows) => kernel.guarded(() => doPart(rows));
  const fetched = new Map<Part, number>();
  const step: Step<Part, Output> = (rows) => ({
    ...kernel.guarded(() => doPart(rows)),
    fetched: fetched.get(rows),
  });
  step.ahead = (rows) => {
    const windows: Window[] = [];
    kernel.guarded(() => sweepPart(spans, tiles, rows, mostSteps, (_, window) => windows.push(window)));
    const hold = holdWindows(
      windows.flatMap((window) => reader.sourcesOf?.(window) ?? window),
      reopen,
    );
    fetched.set(rows, hold.bytes);
    return hold;
  };
  return step;
}
