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

/** One estimator's totals: an entry for each area, and a last one for the region. NaN if there is none. */
export class Answers {
  readonly estimate: Float64Array;
  readonly variance: Float64Array;
  readonly notes: Int32Array;
  /** Gives the error and the interval where `variance` is negative. */
  conservativeVariance: Float64Array;

  constructor(areaCount: number) {
    this.estimate = new Float64Array(areaCount + 1);
    this.variance = new Float64Array(areaCount + 1);
    this.notes = new Int32Array(areaCount + 1);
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

  flagsOf(area: number): string[] {
    return this.notes[area]
      ? Object.entries(notes).flatMap(([flag, bit]) => (this.notes[area] & bit ? flag : []))
      : [];
  }
}

/** Estimates from the sample that its tabulation now holds. The next call overwrites the answers. */
export type Estimator = () => Answers;
