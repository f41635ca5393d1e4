/** Counts a part of a derived map, and in the same pass takes its share of a picture, and packs its tiles. */

import type { Step } from "@areaframe/base";
import { overlayRoutines, TileKernel, tileSide } from "@areaframe/kernel/overlay";
import { type ClassPixels, RasterKernel, type Samples, SpanKernel } from "@areaframe/kernel/raster";
import { CombinationClassifier } from "../derived/combination-classifier.ts";
import { type Derivation, derivationOf, highestClassOf } from "../derived/derivation.ts";
import { openDerived } from "../derived/reader.ts";
import type { Reopen } from "../raster/band-reader.ts";
import { roundUp } from "../raster/grid.ts";
import type { Window } from "../raster/windows.ts";
import { partShapes } from "../zonal/borders.ts";
import type { CountedPart, CountSetup, Part } from "../zonal/index.ts";
import { sweepPart, sweepStep } from "../zonal/sweep-part.ts";

export interface Painting {
  /** The columns and rows of the map that the picture shows. */
  picture: { columns: number[]; rows: number[] };
  packsTiles: boolean;
}

export interface PackedTile {
  /** Its place among the file's tiles, row by row. */
  index: number;
  bytes: Uint8Array;
}

export interface PaintedPart extends CountedPart {
  /** Pairs of a place in the picture and its code. Pixels outside the zones are left out, and are 0 in the tiles. */
  dots: number[];
  tiles: PackedTile[];
  /** What each code stands for, if the part numbered the combinations itself. */
  combinations?: number[][];
}

export async function preparePartPainter(
  { tiles, borders, lattice }: CountSetup,
  { picture, packsTiles }: Painting,
  reopen: Reopen,
  mostSteps: number,
): Promise<Step<Part, PaintedPart>> {
  const derivation = derivationOf(tiles) as Derivation;
  const highest = highestClassOf(derivation);
  const kernel = new RasterKernel();
  const spans = kernel.guarded(() => new SpanKernel(kernel, partShapes(borders), "center", lattice));
  const reader = await openDerived(kernel, reopen, derivation);
  const packer = new TileKernel(kernel);
  const region = kernel.region();

  /** The window's pixels that are in a zone, on whole tiles of zeros from the row `first` on. */
  const cutOut = (
    index: number,
    { left, top, right, bottom }: Window,
    first: number,
    pixels: ClassPixels,
  ): Samples => {
    const { bytes } = pixels;
    const stride = roundUp(right - left, tileSide) * bytes;
    const size = roundUp(bottom - first, tileSide) * stride;
    const address = region(size);
    new Uint8Array(kernel.buffer, address, size).fill(0);
    // The kernel's addresses wrap round at 32 bits, so these may too.
    const from = pixels.address - Math.imul(top, pixels.stride) - left * bytes;
    const to = address - Math.imul(first, stride) - left * bytes;
    overlayRoutines(kernel).copySpans(
      index,
      from,
      pixels.stride,
      to,
      stride,
      bytes,
      highest ?? 256 ** bytes - 1,
    );
    return { address, stride, bytes };
  };

  const paintPart = (rows: Part): PaintedPart => {
    const [dots, packed]: [number[], PackedTile[]] = [[], []];
    reader.reset();
    const steps = sweepPart(spans, tiles, rows, mostSteps, (index, window) => {
      const { left, top, right, bottom } = window;
      const pixels = reader.read(window);
      const first = top - (top % tileSide);
      const cut = cutOut(index, window, first, pixels);
      spans.count(index, pixels, left, top);
      const addressOf = (column: number, row: number): number =>
        cut.address + (row - first) * cut.stride + (column - left) * cut.bytes;
      const memory = new DataView(kernel.buffer);
      picture.rows.forEach((row, y) => {
        if (row < top || row >= bottom) return;
        picture.columns.forEach((column, x) => {
          if (column < left || column >= right) return;
          const at = addressOf(column, row);
          const code = cut.bytes === 1 ? memory.getUint8(at) : memory.getUint16(at, true);
          if (code > 0) dots.push(y * picture.columns.length + x, code);
        });
      });
      if (!packsTiles) return;
      const across = Math.ceil(derivation.width / tileSide);
      for (let row = first; row < bottom; row += tileSide) {
        for (let column = left; column < right; column += tileSide) {
          const bytes = packer.pack({ ...cut, address: addressOf(column, row) });
          packed.push({ index: (row * across + column) / tileSide, bytes });
        }
      }
    });
    const { classifier, fills } = reader;
    const combinations =
      highest === undefined && classifier instanceof CombinationClassifier
        ? classifier.combinations
        : undefined;
    return { ...spans.finishPart(), steps, hasInfinite: false, fills, dots, tiles: packed, combinations };
  };
  return sweepStep({ kernel, spans, tiles, mostSteps, reopen, reader }, paintPart);
}
