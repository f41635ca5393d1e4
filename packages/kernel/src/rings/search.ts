import compiled from "#wasm/rings";
import { Kernel, type Routine } from "../kernel.ts";

/** The exports of assembly/rings/index.ts. */
type Routines = Record<
  "addRing" | "begin" | "boundsOf" | "bytesOfRuns" | "crossingFound" | "search",
  Routine
>;

/** A point of crossing, `undefined` if there is none, or "unknown" for a tangle in which the search gave up. */
export type Finding = [x: number, y: number] | "unknown" | undefined;

/** More would not fit in the kernel's memory. */
const mostEdges = 7_000_000;

/** Holds some rings at a time, and finds where they cross. */
export class RingKernel {
  private readonly kernel = new Kernel<Routines>(compiled());
  private readonly vertices = this.kernel.region();
  private readonly runs = this.kernel.region();

  /** Takes rings of x, y, x, y, … in place of the last, and returns a handle for each; nothing if they are too large. */
  hold(rings: readonly Float64Array[]): number[] | undefined {
    const { addRing, begin, bytesOfRuns } = this.kernel.routines;
    const edges = rings.reduce((sum, ring) => sum + ring.length / 2, 0);
    if (edges > mostEdges) return undefined;
    begin(this.runs(bytesOfRuns(rings.length, edges)), edges);
    let end = this.vertices(16 * edges);
    const numbers = new Float64Array(this.kernel.buffer);
    return rings.map((ring) => {
      numbers.set(ring, end / 8);
      end += ring.byteLength;
      return addRing(end - ring.byteLength, end);
    });
  }

  /** West, south, east and north. */
  boundsOf(ring: number): Float64Array {
    return new Float64Array(this.kernel.buffer, this.kernel.routines.boundsOf(ring), 4);
  }

  /** Where two rings cross, or one crosses itself. The searches among the rings held share one budget. */
  search(first: number, second: number): Finding {
    const { search, crossingFound } = this.kernel.routines;
    const outcome = search(first, second);
    if (outcome !== 1) return outcome ? "unknown" : undefined;
    const [x, y] = new Float64Array(this.kernel.buffer, crossingFound(), 2);
    return [x, y];
  }
}
