import { diagonalOf, negligible, sweepIndependent } from "../statistics/index.ts";
import type { Tabulation } from "./tabulation.ts";

/** Before the sample is seen, a stratum's slope is taken to differ from the common one by about this share of it. */
const departureDeviation = 0.3;

/**
 * A first fit, without area effects: common slopes within strata, and each stratum's departure from them, shrunk
 * toward none. It sets the scale of that prior for the models, and gives the residuals that show how the errors vary.
 */
export class StratumLines {
  readonly table: Tabulation;
  /** The common slopes; zero for an auxiliary that was left out. */
  readonly slopes: Float64Array;
  /** For each stratum, its slopes over the common ones. */
  readonly steepness: Float64Array;
  /** For each stratum, its segments less what its line uses up. */
  readonly freedom: Float64Array;
  /** For each segment, the common slopes times its auxiliaries, about its stratum's means. */
  index = new Float64Array();
  /** For each segment, what its stratum's line gives, and the square of its residual. */
  fitted = new Float64Array();
  squares = new Float64Array();
  /** The auxiliaries that were kept. */
  rank = 0;
  /** The segments less the intercepts and common slopes. */
  residualDegrees = 0;
  /** Whether the common slopes leave no residual. */
  isExact = false;
  /** σ²_e over the prior variance of a departure. */
  ridge = 0;
  private readonly swept: Float64Array;
  private readonly scales: Float64Array;

  constructor(table: Tabulation) {
    this.table = table;
    this.slopes = new Float64Array(table.width - 1);
    this.steepness = new Float64Array(table.frame.stratumCount);
    this.freedom = new Float64Array(table.frame.stratumCount);
    this.swept = new Float64Array(table.width ** 2);
    this.scales = new Float64Array(table.width);
  }

  fit(): this {
    const { swept, scales, slopes } = this;
    const { frame, width, stratumProducts, stratumCount, centred, sample } = this.table;
    const last = width - 1;
    swept.fill(0);
    for (let i = 0; i < stratumProducts.length; i++) swept[i % swept.length] += stratumProducts[i];
    this.rank = sweepIndependent(swept, width, diagonalOf(swept, scales));
    for (let j = 0; j < last; j++) slopes[j] = swept[j * width + last];
    this.residualDegrees = stratumCount.reduce((total, count) => total + Math.max(0, count - 1), -this.rank);
    this.isExact = !(swept[swept.length - 1] > negligible * scales[last]);
    this.ridge = this.isExact ? 0 : swept[swept.length - 1] / this.residualDegrees / departureDeviation ** 2;
    if (this.index.length !== sample.y.length) {
      [this.index, this.fitted, this.squares] = [0, 1, 2].map(() => new Float64Array(sample.y.length));
    }
    for (let i = 0; i < this.index.length; i++) {
      let index = 0;
      for (let j = 0; j < last; j++) index += slopes[j] * centred[i * width + j];
      this.index[i] = index;
    }
    stratumCount.forEach((count, h) => {
      const squares = this.indexSquares(h);
      let products = 0;
      for (let j = 0; j < last; j++) products += slopes[j] * stratumProducts[(h * width + j) * width + last];
      const isFree = squares > 0 && !this.isExact;
      this.steepness[h] = isFree ? (products + this.ridge) / (squares + this.ridge) : 1;
      this.freedom[h] = Math.max(0, count - 1 - (isFree ? squares / (squares + this.ridge) : 0));
    });
    for (let i = 0; i < this.index.length; i++) {
      const h = frame.stratum[sample.cell[i]];
      this.fitted[i] = this.valueAt(h, this.index[i]);
      this.squares[i] = (centred[i * width + last] - this.steepness[h] * this.index[i]) ** 2;
    }
    return this;
  }

  /** The sum of the squares of `index` in a stratum. */
  indexSquares(stratum: number): number {
    const { slopes } = this;
    const { width, stratumProducts } = this.table;
    let squares = 0;
    for (let a = 0; a < slopes.length; a++) {
      for (let b = 0; b < slopes.length; b++)
        squares += slopes[a] * slopes[b] * stratumProducts[(stratum * width + a) * width + b];
    }
    return squares;
  }

  /** What a stratum's line gives at this index. */
  valueAt(stratum: number, index: number): number {
    return this.table.meanOf(stratum) + this.steepness[stratum] * index;
  }

  /** The index at a cell's means, about the sample means of the stratum whose line it takes. */
  indexOfCell(cell: number): number {
    const { frame, width, stratumMeans } = this.table;
    const h = this.table.lineOf(frame.stratum[cell]);
    let index = 0;
    for (let j = 0; j < width - 1; j++)
      index += this.slopes[j] * (frame.means[j][cell] - stratumMeans[h * width + j]);
    return index;
  }
}
