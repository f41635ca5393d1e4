import type { StratumLines } from "./stratum-lines.ts";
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
 * stratum, the auxiliaries and y, the last two about their stratum's means. With `lines`, each stratum's departure
 * from the common slopes comes before y, and its prior is added to the sums.
 */
export class AreaSums {
  readonly table: Tabulation;
  readonly order: number;
  readonly lines?: StratumLines;
  /** For each area, Σ loading² / spread: without growth, its sampled segments. */
  readonly weight: Float64Array;
  /** Areas × columns: the weighted means. */
  readonly means: Float64Array;
  /** Columns × columns, upper triangle: the weighted sums of products about the areas' means. */
  private readonly within: Float64Array;
  private readonly growth: Growth;
  private readonly perAuxiliary: number;
  private readonly columns: Int32Array;
  private readonly termEnds: Int32Array;
  private termPlaces = new Int32Array();
  private termValues = new Float64Array();

  constructor(table: Tabulation, growth: Growth, lines?: StratumLines) {
    const { areaCount, stratumCount, stratumSize, stratumMeans, areaSize } = table.frame;
    const total = stratumSize.reduce((sum, size, h) => sum + size * stratumMeans[0][h], 0);
    this.table = table;
    this.growth = total > 0 ? growth : { error: 0, effect: 0 };
    this.perAuxiliary = total > 0 ? areaSize[areaCount] / total : 0;
    this.lines = lines;
    this.order = (lines ? 2 : 1) * stratumCount + table.width;
    this.weight = new Float64Array(areaCount);
    this.means = new Float64Array(areaCount * this.order);
    this.within = new Float64Array(this.order ** 2);
    this.columns = new Int32Array(this.order);
    this.termEnds = new Int32Array(areaCount);
  }

  /** How many times the area's effect is taken by `count` segments with this total of the first auxiliary. */
  loading(total: number, count = 1): number {
    return count + this.growth.effect * (total * this.perAuxiliary - count);
  }

  /** The error variance of the same segments together, over σ²_e. */
  spread(total: number, count = 1): number {
    return count + this.growth.error * (total * this.perAuxiliary - count);
  }

  /** The column of a stratum's departure. */
  departureOf(stratum: number): number {
    return this.table.frame.stratumCount + this.table.width - 1 + stratum;
  }

  fill(): void {
    const { order, weight, means, within, lines } = this;
    const { frame, width, centred, sample } = this.table;
    const first = frame.stratumCount;
    const auxiliary = sample.x[0];
    const columnOf = (a: number): number => (a < width - 1 ? first + a : order - 1);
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
        means[k * order + columnOf(a)] += loading * value;
        within[h * order + columnOf(a)] += value;
        const at = columnOf(a) * order;
        for (let b = a; b < width; b++) within[at + columnOf(b)] += value * centred[i * width + b];
      }
      if (!lines) continue;
      const own = this.departureOf(h);
      const value = lines.index[i] * precision;
      means[k * order + own] += loading * value;
      within[h * order + own] += value;
      within[own * order + own] += value * lines.index[i];
      for (let a = 0; a < width - 1; a++) within[(first + a) * order + own] += value * centred[i * width + a];
      within[(own + 1) * order - 1] += value * centred[(i + 1) * width - 1];
    }
    for (let h = 0; lines && h < first; h++) within[this.departureOf(h) * (order + 1)] += lines.ridge;
    this.listTerms();
  }

  /**
   * Writes the generalized sums of products at this λ, `within` + Σ w·mm' over the areas' means m with
   * w = weight / (1 + weight·λ), and the upper triangle of minus their derivative, Σ w²·mm'. Returns Σ w.
   */
  weigh(ratio: number, products: Float64Array, change?: Float64Array): number {
    const { order, weight, within, termEnds, termPlaces, termValues } = this;
    for (let i = 0; i < within.length; i++) {
      products[i] = within[i];
      if (change) change[i] = 0;
    }
    let total = 0;
    for (let k = 0, term = 0; k < weight.length; k++) {
      const end = termEnds[k];
      if (term === end) continue;
      const shrunk = weight[k] / (1 + weight[k] * ratio);
      total += shrunk;
      for (; term < end; term++) {
        const place = termPlaces[term];
        const value = shrunk * termValues[term];
        products[place] += value;
        if (change) change[place] += shrunk * value;
      }
    }
    for (let a = 1; a < order; a++) {
      for (let b = 0; b < a; b++) products[a * order + b] = products[b * order + a];
    }
    return total;
  }

  /** Turns the areas' sums into means, and lists each mm' without its zeros: most areas meet few strata. */
  private listTerms(): void {
    const { order, weight, means, within, termEnds, columns } = this;
    let term = 0;
    for (let k = 0; k < weight.length; k++) {
      const at = k * order;
      let count = 0;
      for (let a = 0; a < order && weight[k] > 0; a++) {
        if (means[at + a] === 0) continue;
        means[at + a] /= weight[k];
        columns[count++] = a;
      }
      this.reserve(term + count * count);
      const { termPlaces, termValues } = this;
      for (let i = 0; i < count; i++) {
        for (let j = i; j < count; j++, term++) {
          const place = columns[i] * order + columns[j];
          const value = means[at + columns[i]] * means[at + columns[j]];
          termPlaces[term] = place;
          termValues[term] = value;
          within[place] -= weight[k] * value;
        }
      }
      termEnds[k] = term;
    }
  }

  private reserve(terms: number): void {
    const { termPlaces, termValues } = this;
    if (terms <= termPlaces.length) return;
    this.termPlaces = new Int32Array(2 * terms);
    this.termValues = new Float64Array(2 * terms);
    this.termPlaces.set(termPlaces);
    this.termValues.set(termValues);
  }
}
