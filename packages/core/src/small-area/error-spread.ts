import { sum } from "../statistics/index.ts";
import { addUp, unsampledCount } from "./frame.ts";
import type { StratumLines } from "./stratum-lines.ts";

/** No segment's variance is put below this share of the sample's mean. */
const leastShare = 0.2;
/** A stratum's own spread counts as much as the pooled one once it has this many degrees of freedom. */
const priorDegrees = 4;

/**
 * How the variance of a segment's error changes over the land: a line that rises with the fitted value, times a
 * factor for each stratum, shrunk toward 1. It serves the intervals and the search for outliers. Estimates are never
 * weighted by it, since for a rare crop a few residuals decide it.
 */
export class ErrorSpread {
  /** The sample's mean error variance. */
  pooled = 0;
  /** The residuals' fourth moment over the square of their second: 3 for normal errors. */
  kurtosis = 3;
  /** For each target, the variance of its unsampled segments' errors, added up. */
  readonly unsampled: Float64Array;
  /** For each target, how many times the sample's mean variance those segments have; at least 1. */
  readonly inflation: Float64Array;
  private readonly lines: StratumLines;
  private readonly left: Float64Array;
  private readonly factors: Float64Array;
  private readonly expected: Float64Array;
  private centre = 0;
  private rise = 0;

  constructor(lines: StratumLines) {
    const { stratumCount, areaSize } = lines.table.frame;
    this.lines = lines;
    this.factors = new Float64Array(stratumCount);
    this.expected = new Float64Array(stratumCount);
    this.unsampled = new Float64Array(areaSize.length);
    this.inflation = new Float64Array(areaSize.length);
    this.left = new Float64Array(areaSize.length);
  }

  /** Fits the residuals of the lines as they now are, apart from those of the `suspects`. */
  fit(suspects?: ReadonlySet<number>): this {
    const { lines, factors, expected } = this;
    const { frame, sample, stratumCount } = lines.table;
    const { fitted, squares } = lines;
    const kept = sample.cell.length - (suspects?.size ?? 0);
    const unshrink = sample.cell.length / sum(lines.freedom);
    let total = 0;
    let seconds = 0;
    let fourths = 0;
    for (let i = 0; i < fitted.length; i++) {
      if (suspects?.has(i)) continue;
      total += fitted[i];
      seconds += squares[i];
      fourths += squares[i] * squares[i];
    }
    this.centre = total / kept;
    let spread = 0;
    let products = 0;
    for (let i = 0; i < fitted.length; i++) {
      if (suspects?.has(i)) continue;
      spread += (fitted[i] - this.centre) ** 2;
      products += (fitted[i] - this.centre) * squares[i];
    }
    this.pooled = lines.isExact ? 0 : (unshrink * seconds) / kept;
    this.kurtosis = lines.isExact ? 3 : (kept * fourths) / seconds ** 2;
    this.rise = products > 0 && spread > 0 && !lines.isExact ? (unshrink * products) / spread : 0;
    factors.fill(0);
    expected.fill(0);
    for (let i = 0; i < fitted.length; i++) {
      if (suspects?.has(i)) continue;
      factors[frame.stratum[sample.cell[i]]] += squares[i];
      expected[frame.stratum[sample.cell[i]]] += this.trend(fitted[i]);
    }
    for (let h = 0; h < factors.length; h++) {
      const seen = expected[h] > 0 ? (stratumCount[h] * factors[h]) / expected[h] : lines.freedom[h];
      factors[h] = (seen + priorDegrees) / (lines.freedom[h] + priorDegrees);
    }
    return this.sumUnsampled();
  }

  /** The error variance of a segment of this stratum, at this `StratumLines.index`. */
  at(stratum: number, index: number): number {
    return this.factors[stratum] * this.trend(this.lines.valueAt(stratum, index));
  }

  /** A variance from residuals with long tails is as uncertain as one from fewer that are normal. */
  get degreesOfFreedom(): number {
    const { residualDegrees, index } = this.lines;
    return Math.min(residualDegrees, (2 * index.length) / Math.max(0, this.kurtosis - 1));
  }

  private trend(fitted: number): number {
    return Math.max(leastShare * this.pooled, this.pooled + this.rise * (fitted - this.centre));
  }

  private sumUnsampled(): this {
    const { lines, unsampled, inflation, left } = this;
    const { frame, cellCount } = lines.table;
    unsampled.fill(0);
    left.fill(0);
    for (let cell = 0; cell < cellCount.length; cell++) {
      const count = Math.abs(unsampledCount(frame.size[cell], cellCount[cell]));
      left[frame.area[cell]] += count;
      unsampled[frame.area[cell]] +=
        count * this.at(lines.table.lineOf(frame.stratum[cell]), lines.indexOfCell(cell));
    }
    addUp(frame, unsampled);
    addUp(frame, left);
    for (let k = 0; k < left.length; k++)
      inflation[k] = Math.max(1, unsampled[k] / (left[k] * this.pooled) || 1);
    return this;
  }
}
