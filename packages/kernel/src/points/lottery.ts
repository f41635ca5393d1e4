import type { AreaLattice, ClassPixels, RasterKernel } from "../raster/index.ts";

/** The exports of assembly/points/lottery.ts. */
type Routines = Record<
  "beginLottery" | "drumBytes" | "drumCount" | "drumTickets" | "drumValue" | "offerWindow" | "setOwnRules",
  (...numbers: number[]) => number
>;

export interface LotteryRules {
  seed: number;
  /** The fewest pixels to keep in each class. */
  kept: number;
  /** A class with no more pixels than this keeps them all. */
  keptWhole: number;
  /** The classes that keep other numbers. */
  byClass?: { value: number; kept: number; keptWhole: number }[];
}

/** The numbers of a ticket: its key, and its pixel's area (1 where all are alike), column and row. */
export const ticketLength = 4;

export interface ClassTickets {
  value: number;
  tickets: Float64Array;
}

export const mostDrawnClasses = 1000;

/** Keeps the pixels of each class whose keys are lowest: a random number fixed by the pixel's place, over its area. */
export class LotteryKernel {
  private readonly kernel: RasterKernel;
  private readonly routines: Routines;
  private readonly rules: LotteryRules;
  private readonly largestArea: number;

  /** `lattice` is the one that the kernel's spans were given. */
  constructor(kernel: RasterKernel, rules: LotteryRules, lattice?: AreaLattice) {
    this.kernel = kernel;
    this.routines = kernel.routines as unknown as Routines;
    this.rules = rules;
    // The margin is for the rounding of interpolation. An area is NaN off the globe.
    this.largestArea = lattice
      ? 1.001 * lattice.areas.reduce((most, area) => Math.max(most, area || 0), 0)
      : 1;
    const own = (rules.byClass ?? []).flatMap(({ value, kept, keptWhole }) => [value, kept, keptWhole]);
    this.routines.setOwnRules(kernel.put(kernel.region(), Float64Array.from(own)), own.length / 3);
    this.reset();
  }

  /** Forgets the pixels offered so far. */
  reset(): void {
    const { seed, kept, keptWhole } = this.rules;
    this.routines.beginLottery(seed, kept, keptWhole, mostDrawnClasses, this.largestArea);
  }

  /** Offers the pixels in a window's spans, and counts them as `SpanKernel.count` does. False if the map has too many classes. */
  offer(window: number, { address, stride, bytes, values }: ClassPixels, left: number, top: number): boolean {
    return this.routines.offerWindow(window, address, stride, bytes, left, top, values) !== 0;
  }

  /** The tickets now kept of the rows from `top` up to `bottom`, which were the last to be offered. */
  ticketsIn(top: number, bottom: number): ClassTickets[] {
    const { drumBytes, drumCount, drumTickets, drumValue } = this.routines;
    return Array.from({ length: drumCount() }, (_, drum) => {
      const kept = new Float64Array(this.kernel.buffer, drumTickets(drum), drumBytes(drum) / 8);
      let start = kept.length;
      while (start > 0 && kept[start - 1] >= top && kept[start - 1] < bottom) start -= ticketLength;
      return { value: drumValue(drum), tickets: kept.slice(start) };
    });
  }
}
