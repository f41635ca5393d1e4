/** How the studies judge 95% intervals. */
import { mean, sum } from "../../statistics/index.ts";

/** An area is low if its intervals hold less often than this. */
export const lowCoverage = 0.8;
/** The width of a 95% interval for a normal error, in standard deviations. */
const normalWidth = 2 * 1.959964;

/**
 * The intervals' width over what 95% needs, which is 3.92 times the root MSE. For several areas, it is the divisor of
 * their widths at which the mean of MSE over variance would be 1, so that they would hold on average.
 */
export function widthOverNeeded(targets: readonly { width: number | null; mse: number | null }[]): number {
  return (
    mean(targets.flatMap(({ width, mse }) => (width ? (normalWidth ** 2 * (mse ?? 0)) / width ** 2 : []))) **
    -0.5
  );
}

export interface IntervalFigures {
  areas: number;
  /** The mean coverage of the areas, the least, and how many are low. */
  coverage: number;
  worst: number;
  low: number;
  /** Of all the areas together, in the unit of the truth. */
  rootMse: number;
  /** The mean interval score (Gneiting and Raftery 2007): the width, plus 40 times the distance of a miss. */
  score: number;
  /** See `widthOverNeeded`. */
  width: number;
}

/** One estimator's answers for some areas, over many samples. No estimate counts as zero, and no interval as a miss. */
export class IntervalTally {
  private readonly areas;

  constructor(truths: ArrayLike<number>) {
    this.areas = Array.from(truths, (truth) => ({
      truth,
      samples: 0,
      squares: 0,
      intervals: 0,
      held: 0,
      widths: 0,
      misses: 0,
    }));
  }

  record(area: number, estimate: number, lower: number, upper: number): void {
    const own = this.areas[area];
    own.samples++;
    own.squares += ((estimate || 0) - own.truth) ** 2;
    if (Number.isNaN(upper - lower)) return;
    const miss = Math.max(0, lower - own.truth, own.truth - upper);
    own.intervals++;
    own.held += Number(miss <= 1e-13 * Math.abs(own.truth));
    own.widths += upper - lower;
    own.misses += miss;
  }

  get coverages(): number[] {
    return this.areas.map(({ held, samples }) => held / samples);
  }

  figures(): IntervalFigures {
    const { areas, coverages } = this;
    const errors = areas.map((own) => ({
      width: own.widths / own.intervals,
      mse: own.squares / own.samples,
    }));
    return {
      areas: areas.length,
      coverage: mean(coverages),
      worst: Math.min(...coverages),
      low: coverages.filter((coverage) => coverage < lowCoverage).length,
      rootMse: Math.sqrt(mean(errors.map(({ mse }) => mse))),
      score:
        sum(areas.map(({ widths, misses }) => widths + 40 * misses)) /
        sum(areas.map(({ intervals }) => intervals)),
      width: widthOverNeeded(errors),
    };
  }
}
