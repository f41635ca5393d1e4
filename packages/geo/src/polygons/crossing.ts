/** Finds where a ring crosses itself or another. One that only touches, as Esri's inverted holes do, is sound. */
import { type Finding, RingKernel } from "@areaframe/kernel/rings";
import Flatbush from "flatbush";

type Ring = Float64Array;

/** At most this many rings are compared pair by pair, with no index. */
const fewRings = 8;

/** Whether a ring goes once round the mean of its vertices and never turns back, as most fields do. It is then sound. */
function isStarShaped(coordinates: Ring, start: number, end: number): boolean {
  let centreX = 0;
  let centreY = 0;
  for (let at = start; at < end; at += 2) {
    centreX += coordinates[at];
    centreY += coordinates[at + 1];
  }
  centreX /= (end - start) / 2;
  centreY /= (end - start) / 2;
  let leftTurns = 0;
  let rightTurns = 0;
  let rises = 0;
  for (let at = start, before = end - 2; at < end; before = at, at += 2) {
    const fromY = coordinates[before + 1] - centreY;
    const toY = coordinates[at + 1] - centreY;
    const sweep = (coordinates[before] - centreX) * toY - (coordinates[at] - centreX) * fromY;
    leftTurns += Number(sweep > 0);
    rightTurns += Number(sweep < 0);
    if (fromY < 0 && toY >= 0) rises++;
  }
  return rises === 1 && Math.max(leftTurns, rightTurns) === (end - start) / 2;
}

export class CrossingFinder {
  private started?: RingKernel;

  private get kernel(): RingKernel {
    this.started ??= new RingKernel();
    return this.started;
  }

  /** Where the ring between these offsets crosses itself. */
  within(coordinates: Ring, start: number, end: number): Finding {
    if (isStarShaped(coordinates, start, end)) return undefined;
    const held = this.kernel.hold([coordinates.subarray(start, end)]);
    return held ? this.kernel.search(held[0], held[0]) : "unknown";
  }

  /** Where one of these rings crosses another. */
  between(rings: readonly Ring[]): Finding {
    const { kernel } = this;
    const held = kernel.hold(rings);
    if (!held) return "unknown";
    const index = held.length > fewRings ? new Flatbush(held.length) : undefined;
    const bounds = index ? held.map((ring) => kernel.boundsOf(ring)) : [];
    for (const [west, south, east, north] of bounds) index?.add(west, south, east, north);
    index?.finish();
    for (const [place, ring] of held.entries()) {
      const box = bounds[place];
      for (const near of index?.search(box[0], box[1], box[2], box[3]) ?? held.keys()) {
        const finding = near > place && kernel.search(ring, held[near]);
        if (finding) return finding;
      }
    }
    return undefined;
  }
}
