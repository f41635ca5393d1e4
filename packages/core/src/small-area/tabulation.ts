import type { Places } from "../sampling/index.ts";
import { addUp, type Frame, unsampledCount } from "./frame.ts";

/** A simple random sample of segments in each stratum. */
export interface Sample {
  /** Each segment's cell in the frame. */
  cell: Int32Array;
  y: Float64Array;
  x: Float64Array[];
  /** Set for a spatially balanced sample. The region's variance then credits the balance. */
  places?: Places;
  /** The share of the drawn segments that have a report. By default all have. */
  responseRate?: number;
  /** Where unequal segments were drawn from a list of unknown length: their own y, and their sizes. See `sizes.ts`. */
  listed?: { y: Float64Array; size: Float64Array };
}

/**
 * A sample's sums by cell and stratum, from which every estimator works. Its columns are the auxiliaries
 * and then y. It is made once and filled for each sample, so that a simulation allocates nothing.
 */
export class Tabulation {
  readonly frame: Frame;
  /** For each stratum, the one that lends what its own sample is too small to show; usually itself. */
  readonly lender: Int32Array;
  readonly width: number;
  sample: Sample = { cell: new Int32Array(), y: new Float64Array(), x: [] };
  /** The sampled segments of each cell (t_i), stratum (n_h) and target. */
  readonly cellCount: Int32Array;
  readonly stratumCount: Int32Array;
  readonly areaCount: Int32Array;
  /** Strata × columns. */
  readonly stratumMeans: Float64Array;
  /** Strata × columns × columns: sums of products about the stratum's means. */
  readonly stratumProducts: Float64Array;
  /** Segments × columns, each value less its stratum's mean. */
  centred = new Float64Array();
  /** Cells × columns: the sums of `centred`. */
  readonly cellSums: Float64Array;
  /** For each cell, the sum of squares of y about the cell's mean. */
  readonly cellSquares: Float64Array;
  private readonly origins: Float64Array;

  constructor(frame: Frame, lender?: Int32Array) {
    const cells = frame.size.length;
    const strata = frame.stratumCount;
    this.frame = frame;
    this.lender = lender ?? Int32Array.from({ length: strata }, (_, h) => h);
    this.width = frame.means.length + 1;
    this.cellCount = new Int32Array(cells);
    this.stratumCount = new Int32Array(strata);
    this.areaCount = new Int32Array(frame.areaSize.length);
    this.stratumMeans = new Float64Array(strata * this.width);
    this.stratumProducts = new Float64Array(strata * this.width ** 2);
    this.cellSums = new Float64Array(cells * this.width);
    this.cellSquares = new Float64Array(cells);
    this.origins = new Float64Array(strata);
  }

  fill(sample: Sample): this {
    const { frame, width, cellCount, stratumCount, areaCount } = this;
    const cells = sample.cell;
    this.sample = sample;
    if (this.centred.length !== cells.length * width) this.centred = new Float64Array(cells.length * width);
    cellCount.fill(0);
    stratumCount.fill(0);
    areaCount.fill(0);
    for (let i = 0; i < cells.length; i++) {
      cellCount[cells[i]]++;
      stratumCount[frame.stratum[cells[i]]]++;
      areaCount[frame.area[cells[i]]]++;
    }
    addUp(frame, areaCount);
    this.stratumMeans.fill(0);
    this.cellSums.fill(0);
    for (let column = 0; column < width; column++) {
      this.centre(column, column < width - 1 ? sample.x[column] : sample.y);
    }
    this.sumProducts();
    return this;
  }

  /** The mean of y in a stratum's sample; NaN if it has none. */
  meanOf(stratum: number): number {
    return this.stratumCount[stratum] ? this.stratumMeans[(stratum + 1) * this.width - 1] : Number.NaN;
  }

  /** The stratum whose line predicts this one: itself, unless it has no sample. */
  lineOf(stratum: number): number {
    return this.stratumCount[stratum] ? stratum : this.lender[stratum];
  }

  /** The mean of y in a sampled cell, less its stratum's. */
  offsetOf(cell: number): number {
    return this.cellSums[(cell + 1) * this.width - 1] / this.cellCount[cell];
  }

  /** The finite-population correction, 1 − n_h / M_h. */
  unsampledShare(stratum: number): number {
    const size = this.frame.stratumSize[stratum];
    return Math.max(0, unsampledCount(size, this.stratumCount[stratum])) / size;
  }

  /** The design's degrees of freedom: n_h − 1 for each stratum that was sampled but not taken whole. */
  degreesOfFreedom(): number {
    let degrees = 0;
    for (let h = 0; h < this.stratumCount.length; h++) {
      if (this.stratumCount[h] && this.unsampledShare(h)) degrees += this.stratumCount[h] - 1;
    }
    return degrees;
  }

  /** Sums about one of the stratum's own values, so that a constant column centres to exact zeros. */
  private centre(column: number, values: Float64Array): void {
    const { width, origins, centred, stratumMeans, stratumCount, cellSums } = this;
    const { stratum } = this.frame;
    const cells = this.sample.cell;
    for (let i = 0; i < cells.length; i++) origins[stratum[cells[i]]] = values[i];
    for (let i = 0; i < cells.length; i++) {
      const h = stratum[cells[i]];
      stratumMeans[h * width + column] += values[i] - origins[h];
    }
    for (let h = 0; h < origins.length; h++) stratumMeans[h * width + column] /= stratumCount[h];
    for (let i = 0; i < cells.length; i++) {
      const h = stratum[cells[i]];
      const value = values[i] - origins[h] - stratumMeans[h * width + column];
      centred[i * width + column] = value;
      cellSums[cells[i] * width + column] += value;
    }
    for (let h = 0; h < origins.length; h++) stratumMeans[h * width + column] += origins[h];
  }

  private sumProducts(): void {
    const { width, centred, stratumProducts, cellSquares } = this;
    const cells = this.sample.cell;
    stratumProducts.fill(0);
    cellSquares.fill(0);
    for (let i = 0; i < cells.length; i++) {
      const row = i * width;
      let at = this.frame.stratum[cells[i]] * width * width;
      for (let a = 0; a < width; a++) {
        for (let b = 0; b < width; b++) stratumProducts[at++] += centred[row + a] * centred[row + b];
      }
      const within = centred[row + width - 1] - this.offsetOf(cells[i]);
      cellSquares[cells[i]] += within * within;
    }
  }
}
