import type { Region } from "../kernel.ts";
import type { Samples } from "./blocks.ts";
import type { ClassPixels } from "./classes.ts";
import type { RasterKernel } from "./instance.ts";

/** `center` counts the pixels whose centres lie in a polygon; `coverage` the exact share of each that does. */
export type Rule = "center" | "coverage";

/** The numbers that describe a chain: its first and last vertex, its polygon's tag, its first row and end row. */
export const chainLength = 5;

/** Polygons in pixel coordinates, within ±2³⁰. A polygon's tag is odd if the pixels in it are to be counted. */
export interface GridShapes {
  /** x, y, x, y, … of the chains. */
  points: Float64Array;
  /** Every ring, cut into chains of a few edges. */
  chains: Int32Array;
}

/** The ground areas of the pixels at `across` × `down` evenly spaced places, at least two each way. */
export interface AreaLattice {
  areas: Float64Array;
  across: number;
  down: number;
  left: number;
  top: number;
  columnStep: number;
  rowStep: number;
}

/** What was counted in each face: a set of polygons, and the pixels that lie in just those. */
export interface PartTallies {
  /** Face f is the tags `members[memberStarts[f]]` up to `members[memberStarts[f + 1]]`, in ascending order. */
  members: Int32Array;
  memberStarts: Int32Array;
  /**
   * Four numbers each: a face, a pixel value (NaN for no data, infinity for off the raster), pixels, and their
   * area if there is a lattice. A face and value may come several times.
   */
  tallies: Float64Array;
  /**
   * For averaged windows, `momentLength` numbers each: a face, the weight of its pixels with data (their area if there
   * is a lattice), their weighted sum, their least and their greatest. Those pixels are tallied with the value 1.
   */
  moments: Float64Array;
}

export const momentLength = 5;

/** The places of `firstMember` and `memberCount` among the 32-bit words of a `Face` in assembly/raster/faces.ts. */
const faceLayout = { words: 10, firstMember: 6, memberCount: 7 };

/** Sweeps polygons into spans of pixels, band by band down a part of the grid, and tallies the pixels' classes. */
export class SpanKernel {
  private readonly kernel: RasterKernel;
  private readonly rule: Rule;
  private readonly layout: Region;
  private readonly points: Region;
  private readonly chains: Region;
  private readonly shapesAt: (top: number) => GridShapes;

  /** `shapesAt` gives the chains that the part which begins at a row may meet, in the same order in every part. */
  constructor(
    kernel: RasterKernel,
    shapesAt: (top: number) => GridShapes,
    rule: Rule,
    lattice?: AreaLattice,
  ) {
    this.kernel = kernel;
    this.rule = rule;
    this.layout = kernel.region();
    this.points = kernel.region();
    this.chains = kernel.region();
    this.shapesAt = shapesAt;
    if (!lattice) return;
    const { areas, across, down, left, top, columnStep, rowStep } = lattice;
    const address = kernel.put(kernel.region(), areas);
    kernel.routines.setPixelAreas(address, across, down, left, top, columnStep, rowStep);
  }

  /** Starts on the rows from `top` up to `bottom`. Sweeps give up once the overlay has taken `mostSteps`. */
  beginPart(top: number, bottom: number, mostSteps: number): void {
    const { limitSteps, resetFaces, resetTallies, selectEdges } = this.kernel.routines;
    limitSteps(mostSteps);
    resetFaces();
    resetTallies();
    const shapes = this.shapesAt(top);
    const points = this.kernel.put(this.points, shapes.points);
    const chains = this.kernel.put(this.chains, shapes.chains);
    selectEdges(
      points,
      chains,
      shapes.chains.length / chainLength,
      top,
      bottom,
      Number(this.rule === "center"),
    );
  }

  /**
   * Sweeps the part's next rows. Window w runs from column `lefts[w]` to the next; the first and last have no
   * outer bound. Returns the steps of overlay taken in the part so far.
   */
  sweep(top: number, bottom: number, lefts: number[], onRaster: boolean[]): number {
    const { beginBand, stepsTaken, sweepCenters, sweepCoverage } = this.kernel.routines;
    const layout = [-(2 ** 31), ...lefts.slice(1), 2 ** 31 - 1, ...onRaster.map((isOn) => (isOn ? -1 : -2))];
    beginBand(this.kernel.put(this.layout, Int32Array.from(layout)), lefts.length);
    if (this.rule === "coverage") sweepCoverage(top, bottom);
    else sweepCenters(top, bottom);
    return stepsTaken();
  }

  hasSpans(window: number): boolean {
    return this.kernel.routines.windowHasSpans(window) !== 0;
  }

  /** Tallies a window of the band, whose pixels start at this column and row. */
  count(window: number, { address, stride, bytes, values }: ClassPixels, left: number, top: number): void {
    this.kernel.routines.countWindow(window, address, stride, bytes, left, top, values);
  }

  /** Sums a window of the band, from a `ValueKernel`. */
  average(window: number, { address, stride }: Samples, left: number, top: number): void {
    this.kernel.routines.averageWindow(window, address, stride, left, top);
  }

  finishPart(): PartTallies {
    const { routines } = this.kernel;
    const tallyCount = routines.finishPart();
    const { buffer } = this.kernel;
    const { words, firstMember, memberCount } = faceLayout;
    const count = routines.faceCount();
    const faces = new Int32Array(buffer, routines.faceRecords(), count * words);
    const memberStarts = new Int32Array(count + 1);
    for (let face = 0; face < count; face++)
      memberStarts[face + 1] = faces[face * words + firstMember] + faces[face * words + memberCount];
    return {
      members: new Int32Array(buffer, routines.faceMembers(), memberStarts[count]).slice(),
      memberStarts,
      tallies: new Float64Array(buffer, routines.tallyRecords(), tallyCount * 4).slice(),
      moments: new Float64Array(
        buffer,
        routines.momentRecords(),
        routines.momentCount() * momentLength,
      ).slice(),
    };
  }
}
