/** Totals and means of domains, by linearization, in a time that is linear in the rows however many the domains. */
import { type Spread, satterthwaite } from "../statistics/index.ts";
import type { Calibration } from "./calibration.ts";
import {
  type Coefficients,
  clusterLeverages,
  fittedTotal,
  fittedVariance,
  type RegressorTotals,
  regressorTotals,
} from "./fitted-totals.ts";
import type { PreparedWeights } from "./weighted-design.ts";

export interface DomainTotal {
  estimate: number;
  /** The linearized variance, and the domain's own clusters less its strata. */
  textbook: Spread;
  /** With each cluster's residual restored for its leverage, and degrees of freedom that allow for uneven parts. */
  robust: Spread;
  /** The sum of the domain's weights, and how many rows and clusters give it. */
  size: number;
  rows: number;
  clusters: number;
  /** The weight of the cluster in which a typical unit of the domain lies, less the part that is observed. */
  typicalWeight: number;
  /** For a label, the share of a cluster that a patch of it takes; or if it covers over half, a patch of the rest. */
  patchShare: number;
}

/** A cluster that alone sets a coefficient has a residual of zero, from which no error can be restored. */
const mostLeverage = 0.75;

/** A variance below this share of the squares from which it came is only rounding. */
const rounding = 1e-24;

/** A domain's clusters in one stratum, with sums over them. */
interface StratumPart {
  stratum: number;
  clusters: number;
  total: number;
  /** The means, over all the stratum's clusters, of the fitted totals and of the residual ones. */
  meanFitted: number;
  meanResidual: number;
  /** Of the residual totals about that mean: the first three powers, and the squares restored for leverage. */
  first: number;
  second: number;
  third: number;
  restored: number;
  /** Of the fitted totals about their mean. */
  fitted: number;
  fittedSquares: number;
  /** Of the clusters' weights. */
  weightSquares: number;
  weightFourths: number;
}

export class DomainEstimator {
  private readonly design: PreparedWeights;
  private readonly calibration: Calibration;
  private readonly ofClusters: RegressorTotals;
  private readonly ofStrata: RegressorTotals;
  private readonly leverages: Float64Array;
  private varianceOfFit?: (coefficients: Coefficients) => number;

  // What follows describes the domain in hand. Only the entries that it touched are cleared for the next.
  private readonly touched: Int32Array;
  private touchedCount = 0;
  private readonly isTouched: Uint8Array;
  private readonly totals: Float64Array;
  private readonly sizes: Float64Array;
  private readonly hasMean: Uint8Array;
  private readonly coefficients: Coefficients;
  private readonly partOf: Int32Array;

  constructor(design: PreparedWeights, calibration: Calibration) {
    const { cluster, stratum, counts } = design;
    const { weights, groupWeights } = calibration;
    this.design = design;
    this.calibration = calibration;
    this.ofClusters = regressorTotals(calibration, weights, cluster, stratum.length);
    const stratumOfRow = cluster.map((at) => stratum[at]);
    this.ofStrata = regressorTotals(calibration, weights, stratumOfRow, counts.length);
    this.leverages = clusterLeverages(design, calibration);
    this.touched = new Int32Array(stratum.length);
    this.isTouched = new Uint8Array(stratum.length);
    this.totals = new Float64Array(stratum.length);
    this.sizes = new Float64Array(stratum.length);
    this.hasMean = new Uint8Array(groupWeights.length);
    this.coefficients = { groups: [], means: new Float64Array(groupWeights.length), slopes: [] };
    this.partOf = new Int32Array(counts.length).fill(-1);
  }

  /** The total or the mean of y over the domain that the sampled `rows` belong to. */
  estimate(y: Float64Array, rows: Int32Array, statistic: "total" | "mean"): DomainTotal {
    const { weights } = this.calibration;
    const isMean = statistic === "mean";
    const origin = isMean ? y[rows[0]] : 0;
    let size = 0;
    let total = 0;
    for (let i = 0; i < rows.length; i++) {
      size += weights[rows[i]];
      total += weights[rows[i]] * (y[rows[i]] - origin);
    }
    const estimate = isMean ? origin + total / size : total;
    const centre = isMean ? estimate : 0;
    this.addUpClusters(y, rows, centre);
    this.fit(y, rows, centre);
    const parts = this.partsOf(isMean ? size : Infinity);
    const spreads = this.spreadsOf(parts, isMean ? size : 1);
    const { unsampled } = this.design;
    const squares = parts.reduce((all, part) => all + unsampled[part.stratum] * part.weightSquares, 0);
    const clusters = this.touchedCount;
    const patchShare = clusters === rows.length ? 1 : this.patchShare(centre, origin + total / size >= 0.5);
    this.clear(parts);
    return {
      estimate,
      ...spreads,
      size,
      rows: rows.length,
      clusters,
      typicalWeight: squares / size,
      patchShare,
    };
  }

  /**
   * The share of its cluster that the label has about a typical row of it. Two whole clusters are averaged in with
   * those that show it, so it is 1 for a label that was never found.
   */
  private patchShare(centre: number, isMajority: boolean): number {
    let [first, second] = [0, 0];
    for (let i = 0; i < this.touchedCount; i++) {
      const at = this.touched[i];
      const own = this.totals[at] / this.sizes[at] + centre;
      const share = isMajority ? 1 - own : own;
      // Anything less is rounding.
      if (!(share > 1e-9)) continue;
      first += share;
      second += share * share;
    }
    const found = first > 0 ? (first * first) / second : 0;
    return (first + 2) / (found + 2);
  }

  private addUpClusters(y: Float64Array, rows: Int32Array, centre: number): void {
    const { cluster } = this.design;
    const { weights } = this.calibration;
    const { touched, isTouched, totals, sizes } = this;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const at = cluster[row];
      if (!isTouched[at]) touched[this.touchedCount++] = at;
      isTouched[at] = 1;
      totals[at] += weights[row] * (y[row] - centre);
      sizes[at] += weights[row];
    }
  }

  /** Regresses y, taken as zero outside the domain, with the design's weights. */
  private fit(y: Float64Array, rows: Int32Array, centre: number): void {
    const { weights } = this.design;
    const { group, groupWeights, instruments, inverse } = this.calibration;
    const { groups, means } = this.coefficients;
    for (let i = 0; i < rows.length && group.length > 0; i++) {
      const g = group[rows[i]];
      if (!this.hasMean[g]) groups.push(g);
      this.hasMean[g] = 1;
      means[g] += weights[rows[i]] * (y[rows[i]] - centre);
    }
    for (const g of groups) means[g] /= groupWeights[g];
    const products = instruments.map((values) => {
      let product = 0;
      for (let i = 0; i < rows.length; i++)
        product += weights[rows[i]] * values[rows[i]] * (y[rows[i]] - centre);
      return product;
    });
    this.coefficients.slopes = inverse.map((line) =>
      line.reduce((slope, entry, k) => slope + entry * products[k], 0),
    );
  }

  /** `divisor` is the size over which a mean was taken, of which each cluster's share adds to its leverage. */
  private partsOf(divisor: number): StratumPart[] {
    const { stratum, counts } = this.design;
    const { touched, totals, sizes, partOf, coefficients } = this;
    const parts: StratumPart[] = [];
    for (let i = 0; i < this.touchedCount; i++) {
      const h = stratum[touched[i]];
      if (partOf[h] < 0) partOf[h] = parts.push(emptyPart(h)) - 1;
      parts[partOf[h]].clusters++;
      parts[partOf[h]].total += totals[touched[i]];
    }
    for (const part of parts) {
      part.meanFitted = fittedTotal(this.ofStrata, part.stratum, coefficients) / counts[part.stratum];
      part.meanResidual = part.total / counts[part.stratum] - part.meanFitted;
    }
    for (let i = 0; i < this.touchedCount; i++) {
      const at = touched[i];
      const part = parts[partOf[stratum[at]]];
      const fitted = fittedTotal(this.ofClusters, at, coefficients);
      const deviation = totals[at] - fitted - part.meanResidual;
      const ofMean = Math.max(0, sizes[at] / divisor - 1 / counts[part.stratum]);
      const left = 1 - Math.min(mostLeverage, this.leverages[at] + ofMean);
      part.first += deviation;
      part.second += deviation * deviation;
      part.third += deviation * deviation * deviation;
      part.restored += (deviation * deviation) / (left * left);
      part.fitted += fitted - part.meanFitted;
      part.fittedSquares += (fitted - part.meanFitted) * (fitted - part.meanFitted);
      const square = sizes[at] * sizes[at];
      part.weightSquares += square;
      part.weightFourths += square * square;
    }
    return parts;
  }

  private spreadsOf(parts: StratumPart[], divisor: number): Pick<DomainTotal, "textbook" | "robust"> {
    const { counts, factors, unsampled } = this.design;
    const variances: number[] = [];
    const degrees: number[] = [];
    let [variance, third, explained, squares, own] = [0, 0, 0, 0, 0];
    for (const part of parts) {
      const h = part.stratum;
      const factor = factors[h];
      if (!(factor > 0)) continue;
      // The stratum's other clusters, as if each had their mean. Their spread about it comes later.
      const others = counts[h] - part.clusters;
      const away = others > 0 ? -part.first / others : 0;
      variance += factor * (part.second + others * away * away);
      third += factor * Math.sqrt(factor * unsampled[h]) * (part.third + others * away * away * away);
      explained += factor * (part.fittedSquares + (others > 0 ? (part.fitted * part.fitted) / others : 0));
      squares += (factor * part.total * part.total) / part.clusters + factor * part.fittedSquares;
      own += part.clusters - 1;
      variances.push(factor * (part.restored + others * away * away));
      // Clusters of uneven weight tell as much of a variance as this many even ones.
      degrees.push(Math.min(counts[h] - 1, part.weightSquares ** 2 / part.weightFourths || 1));
    }
    const outside = this.varianceOutside(explained, squares);
    const isZero = variance + outside <= rounding * squares;
    const scale = isZero ? 0 : 1 / (divisor * divisor);
    const restored = variances.reduce((total, part) => total + part, outside);
    const skewness = isZero ? 0 : third / (variance + outside) ** 1.5;
    const left = this.degreesLeft();
    const most = Math.min(left, this.touchedCount > 1 ? Math.max(1, own) : 0);
    return {
      textbook: { variance: (variance + outside) * scale, degreesOfFreedom: own, skewness },
      robust: {
        variance: restored * scale,
        degreesOfFreedom: Math.min(most, satterthwaite([...variances, outside], [...degrees, left])),
        skewness,
      },
    };
  }

  /** What the fitted values of the clusters outside the domain add to its variance. */
  private varianceOutside(explained: number, squares: number): number {
    const { groupWeights, x } = this.calibration;
    if (this.touchedCount === this.touched.length || groupWeights.length + x.length === 0) return 0;
    this.varianceOfFit ??= fittedVariance(this.design, groupWeights.length, this.ofClusters, this.ofStrata);
    const outside = this.varianceOfFit(this.coefficients) - explained;
    return outside < Math.sqrt(rounding) * squares ? 0 : outside;
  }

  /** The design's degrees of freedom, less the slopes and any groups beyond the strata. */
  private degreesLeft(): number {
    const { degreesOfFreedom, counts } = this.design;
    const { rank, groupWeights } = this.calibration;
    return Math.max(0, degreesOfFreedom - rank - Math.max(0, groupWeights.length - counts.length));
  }

  private clear(parts: StratumPart[]): void {
    for (let i = 0; i < this.touchedCount; i++) {
      const at = this.touched[i];
      this.isTouched[at] = this.totals[at] = this.sizes[at] = 0;
    }
    this.touchedCount = 0;
    for (const g of this.coefficients.groups.splice(0)) this.hasMean[g] = this.coefficients.means[g] = 0;
    for (const { stratum } of parts) this.partOf[stratum] = -1;
  }
}

function emptyPart(stratum: number): StratumPart {
  return {
    stratum,
    clusters: 0,
    total: 0,
    meanFitted: 0,
    meanResidual: 0,
    first: 0,
    second: 0,
    third: 0,
    restored: 0,
    fitted: 0,
    fittedSquares: 0,
    weightSquares: 0,
    weightFourths: 0,
  };
}
