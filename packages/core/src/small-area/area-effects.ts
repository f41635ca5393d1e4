import { membersOf } from "../sampling/index.ts";
import { dropColumn, halfLeverage, predict, sweep } from "../statistics/index.ts";
import type { EffectVariances } from "./effect-variances.ts";
import { addUp, unsampledCount } from "./frame.ts";
import { type RatioNode, ratioPosterior } from "./ratio-posterior.ts";
import type { SlopedModel } from "./sloped-model.ts";

/** The model at one λ. */
export interface EffectsFit {
  deviance: number;
  /** σ²_e; NaN if the sample leaves no degrees of freedom. */
  errorVariance: number;
  swept: Float64Array;
}

/**
 * A `SlopedModel` with an effect for each area, and within it for each cell: the two-fold nested-error model (Stukel
 * and Rao 1999). Their variances are known multiples of λ σ²_e. λ is not estimated but integrated out, so that it is
 * never taken to be zero, or known.
 *
 * A cell of n segments whose effect has the variance g σ²_e keeps f = 1 / (1 + n g) of its weight. An area whose effect
 * has G σ²_e is left with q = G / (1 + G Σ f n). With t a cell's sums and s = Σ f t, the generalized sums of products
 * are the plain ones less Σ g f t t' and Σ q s s'.
 */
export class AreaEffects {
  readonly model: SlopedModel;
  posterior: RatioNode<EffectsFit>[] = [];
  /** For each target at the λ last predicted: its total, and the variance over σ²_e that it owes to the coefficients. */
  readonly estimate: Float64Array;
  readonly coefficients: Float64Array;
  /** For each area, the variance over σ²_e of the effects on its unsampled land, before the sample and after it. */
  readonly prior: Float64Array;
  readonly unpredicted: Float64Array;
  private readonly variances: EffectVariances;
  private readonly cellsOf: Int32Array[];
  private readonly contrasts: Float64Array;
  private readonly contrastOf: Float64Array[];
  private readonly spare: Float64Array[] = [];
  /** The sampled cells, area by area, and where each area's begin. */
  private readonly sampled: Int32Array;
  private readonly starts: Int32Array;
  /** For each of those, t: its sums in the columns of its intercept, its departure, the auxiliaries and y. */
  private readonly columns: Int32Array;
  private readonly totals: Float64Array;
  /** For each area, Σ U² times the variance of the effect, over its cells with no sample; and their U. */
  private readonly unvisitedVariance: Float64Array;
  private readonly unvisited: Float64Array;
  /** One area's s, as its columns and values: those that its cells share, then two for each cell. */
  private readonly areaColumns: Int32Array;
  private readonly areaTotals: Float64Array;

  constructor(model: SlopedModel, variances: EffectVariances) {
    const { order, table } = model.sums;
    const { area, areaCount, areaSize } = table.frame;
    this.model = model;
    this.variances = variances;
    this.cellsOf = membersOf(area, areaCount);
    this.estimate = new Float64Array(areaSize.length);
    this.coefficients = new Float64Array(areaSize.length);
    this.prior = new Float64Array(areaCount);
    this.unpredicted = new Float64Array(areaCount);
    this.unvisitedVariance = new Float64Array(areaCount);
    this.unvisited = new Float64Array(areaCount);
    this.contrasts = new Float64Array(areaSize.length * order);
    this.contrastOf = Array.from(areaSize, (_, k) => this.contrasts.subarray(k * order, (k + 1) * order));
    this.sampled = new Int32Array(area.length);
    this.starts = new Int32Array(areaCount + 1);
    this.columns = new Int32Array(area.length * (table.width + 2));
    this.totals = new Float64Array(this.columns.length);
    this.areaColumns = new Int32Array(order);
    this.areaTotals = new Float64Array(order);
  }

  /** Fits the sample to which the model was last fitted. */
  fit(): this {
    const { lines, plain } = this.model;
    this.listCells();
    this.posterior = lines.isExact ? [] : ratioPosterior((ratio, held) => this.fitAt(ratio, held));
    if (this.posterior.length === 0) {
      const errorVariance = lines.residualDegrees > 0 ? 0 : Number.NaN;
      this.posterior = [{ ratio: 0, weight: 1, fit: { deviance: 0, errorVariance, swept: plain } }];
    }
    return this;
  }

  /** The posterior mean of something that depends on λ. */
  meanOf(value: (node: RatioNode<EffectsFit>) => number): number {
    return this.posterior.reduce((total, node) => total + node.weight * value(node), 0);
  }

  /** Predicts every target at one λ. */
  predictAt({ ratio, fit }: RatioNode<EffectsFit>): void {
    const { model, variances, sampled, starts, columns, totals, contrasts, contrastOf, estimate } = this;
    const { order, table } = model.sums;
    const { known, rest, restLoading } = model.prediction;
    const { frame, cellCount } = table;
    const stride = table.width + 2;
    contrasts.set(rest);
    for (let k = 0; k < frame.areaCount; k++) {
      const areaVariance = ratio * variances.area[k];
      let [weight, exposed] = [0, this.unvisited[k]];
      let [before, after] = [ratio * this.unvisitedVariance[k], ratio * this.unvisitedVariance[k]];
      for (let i = starts[k]; i < starts[k + 1]; i++) {
        const count = cellCount[sampled[i]];
        const left = unsampledCount(frame.size[sampled[i]], count);
        const variance = ratio * variances.cell[sampled[i]];
        const kept = 1 / (1 + count * variance);
        weight += kept * count;
        exposed += kept * left;
        before += left * left * variance;
        after += left * left * variance * kept;
      }
      const areaLeft = areaVariance / (1 + areaVariance * weight);
      for (let i = starts[k]; i < starts[k + 1]; i++) {
        const count = cellCount[sampled[i]];
        const left = unsampledCount(frame.size[sampled[i]], count);
        const variance = ratio * variances.cell[sampled[i]];
        const pull = (left * variance + exposed * areaLeft) / (1 + count * variance);
        for (let a = i * stride; a < (i + 1) * stride; a++)
          contrasts[k * order + columns[a]] -= pull * totals[a];
      }
      this.prior[k] = before + restLoading[k] ** 2 * areaVariance;
      this.unpredicted[k] = after + exposed * exposed * areaLeft;
      estimate[k] = known[k] + predict(fit.swept, order, contrastOf[k]) - contrasts[(k + 1) * order - 1];
    }
    addUp(frame, estimate);
    // The areas share one β, so its error adds up before it is squared.
    addUp(frame, contrasts, order);
    for (let k = 0; k < estimate.length; k++)
      this.coefficients[k] = halfLeverage(fit.swept, order, contrastOf[k]);
  }

  private listCells(): void {
    const { sampled, starts, columns, totals, unvisited, unvisitedVariance } = this;
    const { sums, lines } = this.model;
    const { frame, width, cellCount, cellSums } = sums.table;
    let count = 0;
    this.cellsOf.forEach((cells, k) => {
      unvisited[k] = unvisitedVariance[k] = 0;
      for (const cell of cells) {
        if (cellCount[cell] === 0) {
          unvisited[k] += frame.size[cell];
          unvisitedVariance[k] += frame.size[cell] ** 2 * this.variances.cell[cell];
          continue;
        }
        const at = count * (width + 2);
        sampled[count++] = cell;
        columns[at] = frame.stratum[cell];
        totals[at] = cellCount[cell];
        columns[at + 1] = sums.departureOf(frame.stratum[cell]);
        totals[at + 1] = 0;
        for (let j = 0; j < width; j++) {
          columns[at + 2 + j] = j < width - 1 ? frame.stratumCount + j : sums.order - 1;
          totals[at + 2 + j] = cellSums[cell * width + j];
          if (j < width - 1) totals[at + 1] += lines.slopes[j] * cellSums[cell * width + j];
        }
      }
      starts[k + 1] = count;
    });
  }

  private fitAt(ratio: number, held: number): EffectsFit {
    const { model, spare, starts } = this;
    const { order } = model.sums;
    spare[held] ??= new Float64Array(order * order);
    const swept = spare[held];
    const determinant = new LongProduct();
    swept.fill(0);
    for (let k = 0; k < starts.length - 1; k++) {
      if (starts[k] < starts[k + 1]) determinant.times(this.absorb(k, ratio, swept));
    }
    for (let a = 0; a < order; a++) {
      swept[a * (order + 1)] += model.products[a * (order + 1)];
      for (let b = 0; b < a; b++) {
        const [lower, upper] = [a * order + b, b * order + a];
        swept[lower] = swept[upper] = model.products[upper] + swept[lower] + swept[upper];
      }
    }
    for (let column = 0; column < order - 1; column++) {
      if (model.plain[column * (order + 1)] > 0) determinant.times(sweep(swept, order, column));
      else dropColumn(swept, order, column);
    }
    const squares = swept[swept.length - 1];
    const degrees = model.lines.residualDegrees;
    return {
      deviance: determinant.log() + degrees * Math.log(squares),
      errorVariance: squares / degrees,
      swept,
    };
  }

  /** Writes what one area's effects take from the sums of products, and returns the determinant of its segments' covariance. */
  private absorb(k: number, ratio: number, products: Float64Array): number {
    const { variances, sampled, starts, columns, totals, areaColumns, areaTotals } = this;
    const { order, table } = this.model.sums;
    const { width } = table;
    let [determinant, weight, length] = [1, 0, width];
    for (let j = 0; j < width; j++) areaTotals[j] = 0;
    for (let i = starts[k]; i < starts[k + 1]; i++) {
      const at = i * (width + 2);
      const variance = ratio * variances.cell[sampled[i]];
      const kept = 1 / (1 + totals[at] * variance);
      determinant /= kept;
      weight += kept * totals[at];
      if (variance > 0) subtractOuter(products, order, variance * kept, columns, totals, at, at + width + 2);
      for (let j = 0; j < 2; j++) {
        areaColumns[length] = columns[at + j];
        areaTotals[length++] = kept * totals[at + j];
      }
      for (let j = 0; j < width; j++) {
        areaColumns[j] = columns[at + 2 + j];
        areaTotals[j] += kept * totals[at + 2 + j];
      }
    }
    const variance = ratio * variances.area[k];
    subtractOuter(products, order, variance / (1 + variance * weight), areaColumns, areaTotals, 0, length);
    return determinant * (1 + variance * weight);
  }
}

/** A product whose logarithm is taken only as it nears the limits of a double. */
class LongProduct {
  private logs = 0;
  private product = 1;

  times(factor: number): void {
    this.product *= factor;
    if (this.product < 1e50 && this.product > 1e-50) return;
    this.logs += Math.log(this.product);
    this.product = 1;
  }

  log(): number {
    return this.logs + Math.log(this.product);
  }
}

/**
 * Subtracts factor × v v', where v has these values in these columns and is otherwise zero. Each pair of columns is
 * written on one side of the diagonal only.
 */
function subtractOuter(
  matrix: Float64Array,
  order: number,
  factor: number,
  columns: Int32Array,
  values: Float64Array,
  start: number,
  end: number,
): void {
  for (let a = start; a < end; a++) {
    const row = columns[a] * order;
    const scaled = factor * values[a];
    for (let b = a; b < end; b++) matrix[row + columns[b]] -= scaled * values[b];
  }
}
