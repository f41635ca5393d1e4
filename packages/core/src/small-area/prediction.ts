import { leverage, predict } from "../statistics/index.ts";
import type { AreaSums } from "./area-sums.ts";
import { addUp, unsampledCount } from "./frame.ts";

/** Each target's total under a nested-error model: what was observed, plus the prediction for the rest. */
export class Prediction {
  /** For each area, what was observed plus its strata's means for the rest. */
  readonly known: Float64Array;
  /** Areas × columns: the totals over the unsampled segments. */
  readonly rest: Float64Array;
  /** For each area, `AreaSums.loading` and `spread` of those segments. */
  readonly restLoading: Float64Array;
  readonly restSpread: Float64Array;
  /** For each target, its total, and the variance over σ²_e that it owes to the coefficients. */
  readonly estimate: Float64Array;
  readonly coefficients: Float64Array;
  private readonly sums: AreaSums;
  private readonly contrasts: Float64Array;
  private readonly contrastOf: Float64Array[];

  constructor(sums: AreaSums) {
    const { areaCount, areaSize } = sums.table.frame;
    const { order } = sums;
    this.sums = sums;
    this.known = new Float64Array(areaCount);
    this.rest = new Float64Array(areaCount * order);
    this.restLoading = new Float64Array(areaCount);
    this.restSpread = new Float64Array(areaCount);
    this.estimate = new Float64Array(areaSize.length);
    this.coefficients = new Float64Array(areaSize.length);
    this.contrasts = new Float64Array(areaSize.length * order);
    this.contrastOf = Array.from(areaSize, (_, k) => this.contrasts.subarray(k * order, (k + 1) * order));
  }

  /** Predicts at this λ, from the sums swept there. */
  at(ratio: number, swept: Float64Array): void {
    const { known, rest, restLoading, estimate, coefficients, contrastOf } = this;
    const { order, means, weight, table } = this.sums;
    for (let k = 0; k < weight.length; k++) {
      const signal = weight[k] * ratio;
      const believed = restLoading[k] * (signal / (1 + signal));
      const contrast = contrastOf[k];
      for (let a = 0; a < order - 1; a++) contrast[a] = rest[k * order + a] - believed * means[k * order + a];
      estimate[k] = known[k] + (predict(swept, order, contrast) + believed * means[(k + 1) * order - 1]);
    }
    addUp(table.frame, estimate);
    // The areas share one β, so its error adds up before it is squared.
    addUp(table.frame, this.contrasts, order);
    for (let k = 0; k < estimate.length; k++) coefficients[k] = leverage(swept, order, contrastOf[k]);
  }

  /** Starts each total at what was observed plus its strata's means for the rest, and sums the rest's columns. */
  prepare(): void {
    const { sums, known, rest, restLoading, restSpread } = this;
    const { table, lines } = sums;
    const { frame, width, cellCount, cellSums, stratumMeans } = table;
    known.fill(0);
    rest.fill(0);
    restLoading.fill(0);
    restSpread.fill(0);
    for (let cell = 0; cell < cellCount.length; cell++) {
      const k = frame.area[cell];
      const h = table.lineOf(frame.stratum[cell]);
      const size = frame.size[cell];
      known[k] += size * table.meanOf(h) + cellSums[(cell + 1) * width - 1];
      const left = unsampledCount(size, cellCount[cell]);
      if (left === 0) continue;
      const at = k * sums.order;
      rest[at + h] += left;
      for (let j = 0; j < width - 1; j++) {
        const total =
          size * (frame.means[j][cell] - stratumMeans[h * width + j]) - cellSums[cell * width + j];
        rest[at + frame.stratumCount + j] += total;
        if (lines) rest[at + sums.departureOf(h)] += lines.slopes[j] * total;
        if (j > 0) continue;
        const uncentred = total + left * stratumMeans[h * width];
        restLoading[k] += sums.loading(uncentred, left);
        // Sampled segments that overhang their cell are taken off again, which is as uncertain as adding them.
        restSpread[k] += Math.abs(sums.spread(uncentred, left));
      }
    }
  }
}
