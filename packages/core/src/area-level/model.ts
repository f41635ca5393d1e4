/** y = group intercept + xβ + u + e, with Var u = A and Var e = ψ known. Each step is linear in the areas and groups. */
import { minimizeRatio } from "../small-area/ratio-search.ts";
import { diagonalOf, dropColumn, leverage, negligible, predict, sweep } from "../statistics/sweep.ts";

export interface AreaData {
  /** Each area's direct estimate; NaN where it has none. */
  y: Float64Array;
  /** ψ, above zero wherever there is a direct estimate. */
  variances: Float64Array;
  x: readonly Float64Array[];
  group: Int32Array;
  groupCount: number;
}

/** The weighted least-squares line at one A. The intercepts are absorbed, by centring within groups. */
export class Line {
  readonly data: AreaData;
  readonly areaVariance: number;
  /** Σ 1 / (A + ψ) in each group. */
  readonly groupWeights: Float64Array;
  /** Whether each covariate is in the fit: one that the groups and earlier ones explain is not. */
  readonly kept: boolean[] = [];
  /** The sampled areas less the coefficients. */
  readonly degreesOfFreedom: number;
  /** −2 times the restricted log likelihood, less a constant. */
  readonly deviance: number;
  /** Each group's weighted mean of each covariate, and last of y. */
  private readonly means: Float64Array[];
  private readonly swept: Float64Array;
  private readonly offsets: Float64Array;

  /** `kept` fixes the covariates, so that lines at different A can be compared. */
  constructor(data: AreaData, areaVariance: number, kept?: readonly boolean[]) {
    const { y, variances, group, groupCount } = data;
    const columns = [...data.x, y];
    const order = columns.length;
    this.data = data;
    this.areaVariance = areaVariance;
    this.groupWeights = new Float64Array(groupCount);
    this.means = columns.map(() => new Float64Array(groupCount));
    this.swept = new Float64Array(order * order);
    this.offsets = new Float64Array(order);
    const { groupWeights, means, swept, offsets } = this;
    let [deviance, degrees] = [0, 0];
    for (let area = 0; area < y.length; area++) {
      if (Number.isNaN(y[area])) continue;
      const g = group[area];
      const weight = 1 / (areaVariance + variances[area]);
      const before = groupWeights[g];
      groupWeights[g] += weight;
      const share = weight / groupWeights[g];
      // West's update, which keeps a constant column's sum of squares at exactly zero.
      for (let j = 0; j < order; j++) {
        offsets[j] = columns[j][area] - means[j][g];
        means[j][g] += share * offsets[j];
      }
      for (let j = 0; j < order; j++)
        for (let k = 0; k < order; k++) swept[j * order + k] += before * share * offsets[j] * offsets[k];
      deviance -= Math.log(weight);
      if (before > 0) degrees++;
    }
    for (const weight of groupWeights) if (weight > 0) deviance += Math.log(weight);
    const scales = diagonalOf(swept, new Float64Array(order));
    for (let j = 0; j < order - 1; j++) {
      const rounding = groupWeights.reduce(
        (total, weight, g) => total + weight * (1e-12 * means[j][g]) ** 2,
        0,
      );
      this.kept.push(kept?.[j] ?? swept[j * order + j] > negligible * scales[j] + rounding);
      if (this.kept[j]) {
        deviance += Math.log(sweep(swept, order, j));
        degrees--;
      } else dropColumn(swept, order, j);
    }
    this.degreesOfFreedom = degrees;
    this.deviance = deviance + swept[order * order - 1];
  }

  /** The line's value at an area; NaN if its group has no direct estimate. */
  valueAt(area: number): number {
    const g = this.data.group[area];
    if (this.groupWeights[g] === 0) return Number.NaN;
    return this.means[this.data.x.length][g] + predict(this.swept, this.offsets.length, this.offsetsOf(area));
  }

  varianceAt(area: number): number {
    const slopes = leverage(this.swept, this.offsets.length, this.offsetsOf(area));
    return 1 / this.groupWeights[this.data.group[area]] + slopes;
  }

  /** The variance of Σ factor × the line's value, over the areas. */
  varianceOfSum(factors: Float64Array): number {
    const byGroup = new Float64Array(this.data.groupCount);
    const contrast = new Float64Array(this.offsets.length);
    factors.forEach((factor, area) => {
      byGroup[this.data.group[area]] += factor;
      const offsets = this.offsetsOf(area);
      for (let j = 0; j < contrast.length - 1; j++) contrast[j] += factor * offsets[j];
    });
    const slopes = leverage(this.swept, contrast.length, contrast);
    return byGroup.reduce((total, own, g) => total + (own && (own * own) / this.groupWeights[g]), slopes);
  }

  slope(j: number): { estimate: number; variance: number } {
    const order = this.offsets.length;
    if (!this.kept[j]) return { estimate: Number.NaN, variance: Number.NaN };
    return { estimate: this.swept[(j + 1) * order - 1], variance: this.swept[j * order + j] };
  }

  intercept(g: number): { estimate: number; variance: number } {
    if (this.groupWeights[g] === 0) return { estimate: Number.NaN, variance: Number.NaN };
    const centre = Float64Array.from(this.means, (means) => means[g]);
    return {
      estimate: centre[centre.length - 1] - predict(this.swept, centre.length, centre),
      variance: 1 / this.groupWeights[g] + leverage(this.swept, centre.length, centre),
    };
  }

  /** The deviance's derivative in A. */
  gradient(): number {
    const { y, variances } = this.data;
    let total = 0;
    for (let area = 0; area < y.length; area++) {
      if (Number.isNaN(y[area])) continue;
      const weight = 1 / (this.areaVariance + variances[area]);
      total += weight - weight * weight * (this.varianceAt(area) + (y[area] - this.valueAt(area)) ** 2);
    }
    return total;
  }

  /** The asymptotic variance of the estimate of A. */
  varianceOfAreaVariance(): number {
    const { y, variances } = this.data;
    const information = (total: number, own: number, area: number): number =>
      Number.isNaN(y[area]) ? total : total + 1 / (this.areaVariance + own) ** 2;
    return 2 / variances.reduce(information, 0);
  }

  private offsetsOf(area: number): Float64Array {
    const { x, group } = this.data;
    for (let j = 0; j < x.length; j++) this.offsets[j] = x[j][area] - this.means[j][group[area]];
    return this.offsets;
  }
}

/** The line by ordinary least squares, which also settles the covariates that can be used. */
export function unweightedLine(data: AreaData): Line {
  return new Line({ ...data, variances: new Float64Array(data.y.length) }, 1);
}

/** The line at the REML estimate of A. */
export function fitByReml(data: AreaData, kept: readonly boolean[]): Line {
  const sampled = data.variances.filter((_, area) => !Number.isNaN(data.y[area])).sort();
  const at = (areaVariance: number): Line => new Line(data, areaVariance, kept);
  const plain = unweightedLine(data);
  let squares = 0;
  data.y.forEach((value, area) => {
    squares += (value - plain.valueAt(area)) ** 2 || 0;
  });
  // The search ends at 10⁹ units, which must hold A however small the sampling variances are.
  const unit = Math.max(sampled[sampled.length >> 1], (1e-6 * squares) / sampled.length);
  return at(minimizeRatio({ deviance: (a) => at(a).deviance, slope: (a) => at(a).gradient() }, unit));
}

/** Lines at even steps of log A, with their shares of its posterior under a flat prior on A. */
export function plausibleLines(best: Line): { line: Line; share: number }[] {
  const spread = Math.sqrt(best.varianceOfAreaVariance());
  const start = best.areaVariance + spread;
  const step = Math.min(0.6, spread / start);
  const points: { line: Line; height: number }[] = [];
  let peak = -Infinity;
  for (const direction of [1, -1]) {
    for (let i = direction > 0 ? 0 : 1; i < 100; i++) {
      const line = new Line(best.data, start * Math.exp(direction * i * step), best.kept);
      const height = direction * i * step - line.deviance / 2;
      peak = Math.max(peak, height);
      if (!(height > peak - 7)) break;
      points.push({ line, height });
    }
  }
  const total = points.reduce((all, { height }) => all + Math.exp(height - peak), 0);
  return points.map(({ line, height }) => ({ line, share: Math.exp(height - peak) / total }));
}
