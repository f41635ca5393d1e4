import {
  type AreaLattice,
  type PartTallies,
  RasterKernel,
  type Rule,
  SpanKernel,
} from "@areaframe/kernel/raster";
import type { Reopen } from "../raster/band-reader.ts";
import { MapReader } from "../raster/map-reader.ts";
import type { Tile } from "../raster/mosaic.ts";
import { ValueReader } from "../raster/value-reader.ts";
import { type Window, windowsOf } from "../raster/windows.ts";
import { type PartedBorders, partShapes } from "./borders.ts";

/** What is asked of the pixels, if it is not a count of every class. */
export type Reading =
  /** The values are amounts, to be averaged. All pixels with data count as the class 1. */
  | { kind: "means" }
  /** Classes other than these may count together as "other", except within the layer numbered `allWithin`. */
  | { kind: "few"; classes: number[]; allWithin?: number };

/** What every part of a count shares, as plain data. */
export interface CountSetup {
  tiles: Tile[];
  borders: PartedBorders;
  rule: Rule;
  lattice?: AreaLattice;
  reading?: Reading;
  /** The tags of the polygons of `reading.allWithin` run from the first of these up to the second. */
  detailedTags: [number, number];
}

/** The rows that bound some adjoining bands, from the top down. */
export type Part = number[];

export interface CountedPart extends PartTallies {
  /** The work of overlaying the polygons. If it is above the most allowed, the tallies are incomplete. */
  steps: number;
  /** Whether infinite values were met, and taken as no data. */
  hasInfinite: boolean;
}

/** Returns the function that counts a part. Its result does not depend on which parts it counted before. */
export async function preparePartCounter(
  { tiles, borders, rule, lattice, reading, detailedTags }: CountSetup,
  reopen: Reopen,
  mostSteps: number,
): Promise<(part: Part) => CountedPart> {
  const kernel = new RasterKernel();
  const spans = kernel.guarded(() => new SpanKernel(kernel, partShapes(borders), rule, lattice));
  if (reading?.kind === "few") spans.wantOnly(reading.classes, detailedTags);
  const reader = reading?.kind === "means" ? new ValueReader(kernel, reopen) : new MapReader(kernel, reopen);
  const tally = (index: number, window: Window): void =>
    reader instanceof ValueReader
      ? spans.average(index, reader.read(window), window.left, window.top)
      : spans.count(index, reader.read(window), window.left, window.top);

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
      for (const [index, window] of windows.entries()) if (spans.hasSpans(index)) tally(index, window);
    }
    return { ...spans.finishPart(), steps, hasInfinite: reader instanceof ValueReader && reader.hasInfinite };
  };
  return (rows) => kernel.guarded(() => countPart(rows));
}
