import type { Tabulation } from "./tabulation.ts";

/**
 * How the nested-error model scales with the first auxiliary. With r a segment's value over the region's
 * mean, its error variance is σ²_e (1 − error + error · r), and it takes the area's effect
 * (1 − effect + effect · r) times. Zeros give the model of Battese, Harter and Fuller.
 */
export interface Growth {
  error: number;
  effect: number;
}

/**
 * The sums from which the nested-error model is fitted at any λ. The columns are an intercept for each
 * stratum, the auxiliaries and y, the last two about their stratum's means.
 */
export class AreaSums {
  readonly table: Tabulation;
  readonly order: number;
  /** For each area, Σ loading² / spread: without growth, its sampled segments. */
  readonly weight: Float64Array;
  /** Areas × columns: the weighted means. */
  readonly means: Float64Array;
  /** Columns × columns: the weighted sums of products about the areas' means. */
  readonly within: Float64Array;
  private readonly growth: Growth;
  private readonly perAuxiliary: number;

  constructor(table: Tabulation, growth: Growth) {
    const { areaCount, stratumCount, stratumSize, stratumMeans, areaSize } = table.frame;
    const total = stratumSize.reduce((sum, size, h) => sum + size * stratumMeans[0][h], 0);
    this.table = table;
    this.growth = total > 0 ? growth : { error: 0, effect: 0 };
    this.perAuxiliary = total > 0 ? areaSize[areaCount] / total : 0;
    this.order = stratumCount + table.width;
    this.weight = new Float64Array(areaCount);
    this.means = new Float64Array(areaCount * this.order);
    this.within = new Float64Array(this.order ** 2);
  }

  /** How many times the area's effect is taken by `count` segments with this total of the first auxiliary. */
  loading(total: number, count = 1): number {
    return count + this.growth.effect * (total * this.perAuxiliary - count);
  }

  /** The error variance of the same segments together, over σ²_e. */
  spread(total: number, count = 1): number {
    return count + this.growth.error * (total * this.perAuxiliary - count);
  }

  fill(): void {
    const { order, weight, means, within } = this;
    const { frame, width, centred, sample } = this.table;
    const first = frame.stratumCount;
    const auxiliary = sample.x[0];
    weight.fill(0);
    means.fill(0);
    within.fill(0);
    for (let i = 0; i < auxiliary.length; i++) {
      const k = frame.area[sample.cell[i]];
      const h = frame.stratum[sample.cell[i]];
      const precision = 1 / this.spread(auxiliary[i]);
      const loading = this.loading(auxiliary[i]);
      weight[k] += loading * loading * precision;
      means[k * order + h] += loading * precision;
      within[h * order + h] += precision;
      for (let a = 0; a < width; a++) {
        const value = centred[i * width + a] * precision;
        means[k * order + first + a] += loading * value;
        within[h * order + first + a] += value;
        const at = (first + a) * order + first;
        for (let b = a; b < width; b++) within[at + b] += value * centred[i * width + b];
      }
    }
    for (let k = 0; k < weight.length; k++) {
      if (weight[k] === 0) continue;
      for (let a = 0; a < order; a++) means[k * order + a] /= weight[k];
      this.addOuter(within, k, -weight[k]);
    }
  }

  /** Adds `factor` times the outer product of an area's means to the upper triangle of a matrix. */
  addOuter(matrix: Float64Array, area: number, factor: number): void {
    const { order, means } = this;
    const at = area * order;
    for (let a = 0; a < order; a++) {
      const value = factor * means[at + a];
      if (value === 0) continue;
      for (let b = a; b < order; b++) matrix[a * order + b] += value * means[at + b];
    }
  }
}
