import { diagonalOf, dropColumn, sweep, sweepIndependent } from "../statistics/index.ts";
import { AreaSums } from "./area-sums.ts";
import { ErrorSpread } from "./error-spread.ts";
import { Prediction } from "./prediction.ts";
import { type RatioNode, ratioPosterior } from "./ratio-posterior.ts";
import type { StratumLines } from "./stratum-lines.ts";

/** The model at one λ. */
export interface SlopedFit {
  deviance: number;
  /** σ²_e; NaN if the sample leaves no degrees of freedom. */
  errorVariance: number;
  swept: Float64Array;
}

/**
 * y = stratum intercept + xβ (1 + stratum's departure) + area effect + error. The departures have a normal prior,
 * and λ = σ²_u / σ²_e is not estimated but integrated out, so that it is never taken to be zero, or known.
 */
export class SlopedModel {
  readonly lines: StratumLines;
  readonly spread: ErrorSpread;
  readonly sums: AreaSums;
  readonly prediction: Prediction;
  /** The fit without area effects. */
  readonly plain: Float64Array;
  posterior: RatioNode<SlopedFit>[] = [];
  private readonly scales: Float64Array;
  private readonly spare: Float64Array[] = [];

  constructor(lines: StratumLines) {
    this.lines = lines;
    this.spread = new ErrorSpread(lines);
    this.sums = new AreaSums(lines.table, { error: 0, effect: 0 }, lines);
    this.prediction = new Prediction(this.sums);
    this.plain = new Float64Array(this.sums.order ** 2);
    this.scales = new Float64Array(this.sums.order);
  }

  /** Fits the sample to which the lines were last fitted. */
  fit(): this {
    const { lines, sums, plain } = this;
    this.spread.fit();
    sums.fill();
    this.prediction.prepare();
    sums.weigh(0, plain);
    sweepIndependent(plain, sums.order, diagonalOf(plain, this.scales));
    this.posterior = lines.isExact ? [] : ratioPosterior((ratio, held) => this.fitAt(ratio, held));
    if (this.posterior.length === 0) {
      const errorVariance = lines.residualDegrees > 0 ? 0 : Number.NaN;
      this.posterior = [{ ratio: 0, weight: 1, fit: { deviance: 0, errorVariance, swept: plain } }];
    }
    return this;
  }

  /** The posterior mean of something that depends on λ. */
  meanOf(value: (node: RatioNode<SlopedFit>) => number): number {
    return this.posterior.reduce((total, node) => total + node.weight * value(node), 0);
  }

  private fitAt(ratio: number, held: number): SlopedFit {
    const { sums, plain, spare } = this;
    const { order, weight } = sums;
    spare[held] ??= new Float64Array(order * order);
    const swept = spare[held];
    sums.weigh(ratio, swept);
    // The determinant is a long product, whose logarithm is taken only as it nears the limits of a double.
    let deviance = 0;
    let product = 1;
    for (let i = 0; i < order - 1 + weight.length; i++) {
      if (i >= order - 1) product *= 1 + weight[i - order + 1] * ratio;
      else if (plain[i * (order + 1)] > 0) product *= sweep(swept, order, i);
      else dropColumn(swept, order, i);
      if (product < 1e150 && product > 1e-150) continue;
      deviance += Math.log(product);
      product = 1;
    }
    deviance += Math.log(product);
    const squares = swept[swept.length - 1];
    const degrees = this.lines.residualDegrees;
    return { deviance: deviance + degrees * Math.log(squares), errorVariance: squares / degrees, swept };
  }
}
