import { diagonalOf, sweepIndependent } from "../statistics/index.ts";
import { AreaSums } from "./area-sums.ts";
import { ErrorSpread } from "./error-spread.ts";
import { Prediction } from "./prediction.ts";
import type { StratumLines } from "./stratum-lines.ts";

/**
 * y = stratum intercept + xβ (1 + stratum's departure) + error, where the departures have a normal prior.
 * `AreaEffects` adds the areas to it.
 */
export class SlopedModel {
  readonly lines: StratumLines;
  readonly spread: ErrorSpread;
  readonly sums: AreaSums;
  readonly prediction: Prediction;
  /** The sums of products, with the prior added, and the same swept: the fit without area effects. */
  readonly products: Float64Array;
  readonly plain: Float64Array;
  private readonly scales: Float64Array;

  constructor(lines: StratumLines) {
    this.lines = lines;
    this.spread = new ErrorSpread(lines);
    this.sums = new AreaSums(lines.table, { error: 0, effect: 0 }, lines);
    this.prediction = new Prediction(this.sums);
    this.products = new Float64Array(this.sums.order ** 2);
    this.plain = this.products.slice();
    this.scales = new Float64Array(this.sums.order);
  }

  /** Fits the sample to which the lines were last fitted. */
  fit(): this {
    const { sums, products, plain } = this;
    this.spread.fit();
    sums.fill();
    this.prediction.prepare();
    sums.weigh(0, products);
    plain.set(products);
    sweepIndependent(plain, sums.order, diagonalOf(plain, this.scales));
    return this;
  }
}
