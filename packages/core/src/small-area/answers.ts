import type { Spread } from "../statistics/index.ts";
import type { Frame } from "./frame.ts";

/** What an estimator can say of its own answer, as bits. */
export const notes = {
  "synthetic-stratum": 1,
  "no-within-variance": 2,
  "no-variance": 4,
  "auxiliary-dropped": 8,
  "not-fitted": 16,
  "no-area-effect": 32,
  "perfect-fit": 64,
} as const;

/** One estimator's totals: an entry for each target of the frame. NaN if there is none. */
export class Answers {
  readonly estimate: Float64Array;
  readonly variance: Float64Array;
  readonly notes: Int32Array;
  /** Gives the error and the interval where `variance` is negative. */
  conservativeVariance: Float64Array;
  /** Where they are not the design's. */
  degreesOfFreedom?: Float64Array;
  /** For a target whose answer is the design-based total of the region, what its interval needs. */
  spreads?: (Spread | undefined)[];
  /** The parts of each variance, as targets × names. */
  parts?: { names: readonly string[]; values: Float64Array };

  constructor({ areaSize: { length } }: Frame) {
    this.estimate = new Float64Array(length);
    this.variance = new Float64Array(length);
    this.notes = new Int32Array(length);
    this.conservativeVariance = this.variance;
  }

  clear(): this {
    this.estimate.fill(0);
    this.variance.fill(0);
    this.notes.fill(0);
    return this;
  }

  /** Gives no answer at all, for this reason. */
  withhold(note: number): this {
    this.estimate.fill(Number.NaN);
    this.variance.fill(Number.NaN);
    this.notes.fill(note);
    return this;
  }

  /** Takes the districts' entries from the answers on their own frame. */
  setDistricts({ areaCount }: Frame, coarse: Answers): this {
    for (let d = 0, k = areaCount + 1; k < this.estimate.length; d++, k++) {
      this.estimate[k] = coarse.estimate[d];
      this.variance[k] = coarse.variance[d];
      this.notes[k] = coarse.notes[d];
      if (this.degreesOfFreedom && coarse.degreesOfFreedom)
        this.degreesOfFreedom[k] = coarse.degreesOfFreedom[d];
    }
    return this;
  }

  /** The parts of a target's variance, unless it was found in another way. */
  componentsOf(target: number): Record<string, number> | undefined {
    if (!this.parts) return undefined;
    const { names, values } = this.parts;
    const own = values.subarray(target * names.length, (target + 1) * names.length);
    if (own.every(Number.isNaN) && !Number.isNaN(this.variance[target])) return undefined;
    return Object.fromEntries(names.map((name, i) => [name, own[i]]));
  }

  flagsOf(area: number): string[] {
    return this.notes[area]
      ? Object.entries(notes).flatMap(([flag, bit]) => (this.notes[area] & bit ? flag : []))
      : [];
  }
}

/** Estimates from the sample that its tabulation now holds. The next call overwrites the answers. */
export type Estimator = () => Answers;
