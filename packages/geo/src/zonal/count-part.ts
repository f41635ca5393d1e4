import {
  type AreaLattice,
  type PartTallies,
  RasterKernel,
  type Rule,
  SpanKernel,
} from "@areaframe/kernel/raster";
import { openClassReader } from "../derived/open-reader.ts";
import type { Reopen } from "../raster/band-reader.ts";
import type { Tile } from "../raster/mosaic.ts";
import type { Tails } from "../raster/tails.ts";
import { ValueReader } from "../raster/value-reader.ts";
import type { Window } from "../raster/windows.ts";
import { type PartedBorders, partShapes } from "./borders.ts";
import { type Part, sweepPart, sweepStep } from "./sweep-part.ts";

/** With "means" the values are amounts, to be averaged, and all pixels with data count as the class 1. */
export type Reading = "classes" | "means";

/** What every part of a count shares, as plain data. */
export interface CountSetup {
  tiles: Tile[];
  borders: PartedBorders;
  rule: Rule;
  lattice?: AreaLattice;
  reading?: Reading;
}

export interface CountedPart extends PartTallies {
  /** The work of overlaying the polygons. If it is above the most allowed, the tallies are incomplete. */
  steps: number;
  /** Whether infinite values were met, and taken as no data. */
  hasInfinite: boolean;
  /** Of the values that were averaged, or lay near them. */
  tails?: Tails;
  /** On a remote map: the bytes that were fetched for it. */
  fetched?: number;
  /** On a derived map: the values met in its layers that may mark missing data. */
  fills?: [layer: number, value: number][];
}

/** Returns the function that counts a part. Its result does not depend on which parts it counted before. */
export async function preparePartCounter(
  { tiles, borders, rule, lattice, reading }: CountSetup,
  reopen: Reopen,
  mostSteps: number,
): Promise<(part: Part) => CountedPart> {
  const kernel = new RasterKernel();
  const spans = kernel.guarded(() => new SpanKernel(kernel, partShapes(borders), rule, lattice));
  const reader =
    reading === "means" ? new ValueReader(kernel, reopen) : await openClassReader(kernel, reopen, tiles);
  const tally = (index: number, window: Window): void =>
    reader instanceof ValueReader
      ? spans.average(index, reader.read(window), window.left, window.top)
      : spans.count(index, reader.read(window), window.left, window.top);

  const countPart = (rows: Part): CountedPart => {
    reader.reset();
    const steps = sweepPart(spans, tiles, rows, mostSteps, tally);
    const met =
      reader instanceof ValueReader
        ? { hasInfinite: reader.hasInfinite, tails: reader.tails }
        : { hasInfinite: false, fills: reader.fills };
    return { ...spans.finishPart(), steps, ...met };
  };
  return sweepStep({ kernel, spans, tiles, mostSteps, reopen, reader }, countPart);
}
