/** Each area's mean yield, shrunk to the region's under the prior of `hierarchical`. */
import { mean, sum, sumBy } from "../statistics/index.ts";

/** The segments in which the crop was cut: each one's area, its land under the crop, and its yield. */
export interface AreaCuts {
  area: Int32Array;
  crop: Float64Array;
  yields: Float64Array;
}

/** The model at one ratio λ of the variance between areas to that within them. */
interface Node {
  weight: number;
  ratio: number;
  errorVariance: number;
  /** Σ p_k: the common mean has the error variance over this. */
  precision: number;
  /** For each area, its predicted yield, and the share 1 − γ of it that is the common mean's. */
  fits: Float64Array;
  borrowed: Float64Array;
}

const nodeCount = 40;

/** The prior is uniform in the share of its own mean that an area with five cuts keeps. It needs four cuts. */
export function yieldPosterior({ area, crop, yields }: AreaCuts, areaCount: number): Node[] {
  const byArea = (value: (cut: number) => number): Float64Array => sumBy(area, areaCount, value);
  const [counts, land, squares] = [byArea(() => 1), byArea((i) => crop[i]), byArea((i) => crop[i] ** 2)];
  const means = byArea((i) => (crop[i] * yields[i]) / land[area[i]]);
  const effective = land.map((own, k) => own && (own * own) / squares[k]);
  const plainMeans = byArea((i) => yields[i] / counts[area[i]]);
  const within = sum(yields.map((value, i) => (value - plainMeans[area[i]]) ** 2));
  const nodes = Array.from({ length: nodeCount }, (_, i) => {
    const share = (i + 0.5) / nodeCount;
    const ratio = share / (5 * (1 - share));
    const precisions = effective.map((n) => n / (1 + n * ratio));
    const precision = sum(precisions);
    const common = sum(precisions.map((own, k) => own * means[k])) / precision;
    const spread = within + sum(precisions.map((own, k) => own * (means[k] - common) ** 2));
    const deviance =
      sum(effective.map((n) => Math.log1p(n * ratio))) +
      Math.log(precision) +
      (yields.length - 1) * Math.log(Math.max(spread, Number.MIN_VALUE));
    const borrowed = precisions.map((own) => 1 - own * ratio);
    const fits = means.map((own, k) => own + borrowed[k] * (common - own));
    return { deviance, ratio, errorVariance: spread / (yields.length - 3), precision, fits, borrowed };
  });
  const least = Math.min(...nodes.map(({ deviance }) => deviance));
  const weights = nodes.map(({ deviance }) => Math.exp((least - deviance) / 2));
  return nodes.map((node, i) => ({ ...node, weight: weights[i] / (nodeCount * mean(weights)) }));
}

/** The posterior mean and variance of the yield of some areas together, whose `shares` of the crop add up to 1. */
export function yieldOf(
  posterior: Node[],
  areas: number[],
  shares: number[],
): { estimate: number; variance: number } {
  const weighted = (values: Float64Array, power: number): number =>
    sum(areas.map((k, i) => shares[i] ** power * values[k]));
  const fits = posterior.map((node) => weighted(node.fits, 1));
  const estimate = sum(posterior.map(({ weight }, i) => weight * fits[i]));
  const variances = posterior.map(({ weight, ratio, errorVariance, precision, borrowed }, i) => {
    const given = ratio * weighted(borrowed, 2) + weighted(borrowed, 1) ** 2 / precision;
    return weight * (errorVariance * given + (fits[i] - estimate) ** 2);
  });
  return { estimate, variance: sum(variances) };
}
