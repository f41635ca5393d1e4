import { diagonalOf, dropColumn, negligible, sweep, sweepIndependent } from "../statistics/index.ts";
import { AreaSums, type Growth } from "./area-sums.ts";
import { minimizeRatio } from "./ratio-search.ts";
import type { Tabulation } from "./tabulation.ts";

export interface ModelForm extends Growth {
  /** The power of λ by which the likelihood is multiplied (Li and Lahiri 2010); 0 for plain REML. */
  adjustment: number;
}

/**
 * `eblup` is the model of Battese, Harter and Fuller (1988). `eblup-adjusted` never finds λ = 0. `eblup-scaled`
 * does not either, and lets the area's effect and the error variance grow with the first auxiliary.
 */
export const modelForms = {
  eblup: { error: 0, effect: 0, adjustment: 0 },
  "eblup-adjusted": { error: 0, effect: 0, adjustment: 1 },
  "eblup-scaled": { error: 0.9, effect: 1, adjustment: 1 },
} satisfies Record<string, ModelForm>;

export type ModelName = keyof typeof modelForms;

export function isModelled(name: string): name is ModelName {
  return Object.hasOwn(modelForms, name);
}

/**
 * `fitted`; `exact`: the auxiliaries leave no residual; `inseparable`: the sample cannot tell
 * differences between areas from those between segments, and the fit is by least squares.
 */
export type FitStatus = "fitted" | "exact" | "inseparable";

/**
 * y = stratum intercept + xβ + area effect + error, fitted by restricted maximum likelihood.
 * With β and σ²_e profiled out, that is a search over λ = σ²_u / σ²_e alone.
 */
export class NestedErrorModel {
  readonly sums: AreaSums;
  /** The generalized sums of products at `ratio`, swept: Cov(β) / σ²_e, β and the residual sum of squares. */
  readonly swept: Float64Array;
  /** For each column, whether it is in the fit. */
  readonly kept: Uint8Array;
  status: FitStatus = "inseparable";
  /** Whether the design can tell differences between areas from those between segments. */
  isSeparable = false;
  /** λ. */
  ratio = 0;
  /** σ²_e. */
  errorVariance = 0;
  /** The segments less the coefficients. */
  residualDegrees = 0;
  /** The sampled areas less the coefficients that only their differences inform. */
  betweenDegrees = 0;
  private readonly form: ModelForm;
  private readonly scales: Float64Array;
  private readonly change: Float64Array;
  private readonly pivots: Float64Array;
  private adjustment = 0;

  constructor(table: Tabulation, form: ModelForm) {
    this.form = form;
    this.sums = new AreaSums(table, form);
    const { order } = this.sums;
    this.swept = new Float64Array(order * order);
    this.change = new Float64Array(order * order);
    this.scales = new Float64Array(order);
    this.pivots = new Float64Array(order);
    this.kept = new Uint8Array(order - 1);
  }

  fit(): this {
    const { sums, swept, scales, kept } = this;
    const { order, weight } = sums;
    sums.fill();
    const segments = sums.table.sample.y.length;
    let areas = 0;
    let totalWeight = 0;
    for (let k = 0; k < weight.length; k++) {
      if (weight[k] > 0) areas++;
      totalWeight += weight[k];
    }
    sums.weigh(0, swept, this.change);
    diagonalOf(swept, scales);
    const rank = sweepIndependent(swept, order, scales);
    for (let i = 0; i < kept.length; i++) kept[i] = swept[i * order + i] > 0 ? 1 : 0;
    const isExact = !(swept[swept.length - 1] > negligible * scales[order - 1]);
    sums.weigh(Infinity, swept, this.change);
    const withinRank = sweepIndependent(swept, order, scales);
    this.residualDegrees = segments - rank;
    this.betweenDegrees = areas + withinRank - rank;
    this.isSeparable = this.betweenDegrees > 0 && segments - areas - withinRank > 0;
    // The likelihood falls as λ to the power −betweenDegrees / 2, and the adjustment must not outgrow it.
    this.adjustment = Math.min(this.form.adjustment, this.betweenDegrees / 4);
    this.status = this.isSeparable ? "fitted" : "inseparable";
    if (isExact && this.residualDegrees > 0) this.status = "exact";
    this.ratio = this.status === "fitted" ? minimizeRatio(this, areas / totalWeight) : 0;
    this.solve(this.ratio);
    this.errorVariance = isExact ? 0 : swept[swept.length - 1] / this.residualDegrees;
    return this;
  }

  /** Minus twice the profiled log likelihood, up to a constant. */
  deviance(ratio: number): number {
    const { weight } = this.sums;
    this.solve(ratio);
    let deviance = this.residualDegrees * Math.log(this.swept[this.swept.length - 1]);
    for (let i = 0; i < this.kept.length; i++) deviance += this.kept[i] ? Math.log(this.pivots[i]) : 0;
    for (let k = 0; k < weight.length; k++) deviance += Math.log1p(weight[k] * ratio);
    return this.adjustment ? deviance - 2 * this.adjustment * Math.log(ratio) : deviance;
  }

  /** The derivative of `deviance`; with an adjustment, times λ, so that it is finite at 0. */
  slope(ratio: number): number {
    const { sums, swept, change } = this;
    const { order } = sums;
    const last = order - 1;
    let slope = this.solve(ratio);
    let squaresChange = change[change.length - 1];
    for (let a = 0; a < last; a++) {
      const coefficient = swept[a * order + last];
      squaresChange -= 2 * coefficient * change[a * order + last];
      for (let b = a; b < last; b++) {
        const both = (b === a ? 1 : 2) * change[a * order + b];
        slope -= both * swept[a * order + b];
        squaresChange += both * coefficient * swept[b * order + last];
      }
    }
    slope -= (this.residualDegrees * squaresChange) / swept[swept.length - 1];
    return this.adjustment ? slope * ratio - 2 * this.adjustment : slope;
  }

  /** γ: the share of an area's own mean residual that is believed. */
  shrinkage(area: number): number {
    const signal = this.sums.weight[area] * this.ratio;
    return signal / (1 + signal);
  }

  /** The predicted effect of an area, γ (ȳ − x̄β). */
  effectOf(area: number): number {
    const { order, means } = this.sums;
    let residual = means[(area + 1) * order - 1];
    for (let a = 0; a < order - 1; a++) residual -= means[area * order + a] * this.swept[(a + 1) * order - 1];
    return this.shrinkage(area) * residual;
  }

  /** Fits β at this λ, and returns the sum of the areas' shrunken weights. */
  private solve(ratio: number): number {
    const { sums, swept, kept, pivots } = this;
    const total = sums.weigh(ratio, swept, this.change);
    for (let column = 0; column < kept.length; column++) {
      if (kept[column]) pivots[column] = sweep(swept, sums.order, column);
      else dropColumn(swept, sums.order, column);
    }
    return total;
  }
}
