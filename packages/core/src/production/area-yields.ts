/** Each area's mean yield, shrunk to the region's under the prior of `hierarchical`. */
import type { Figure } from "../change/index.ts";
import { addUp, type Frame } from "../small-area/index.ts";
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
  /** For each target, taken as one area: its predicted yield, and the share 1 − γ of it that is the common mean's. */
  fits: Float64Array;
  borrowed: Float64Array;
}

export interface YieldPosterior {
  nodes: Node[];
  cutCount: number;
}

const nodeCount = 40;

/** The prior is uniform in the share of its own mean that an area with five cuts keeps. It needs four cuts. */
export function yieldPosterior({ area, crop, yields }: AreaCuts, frame: Frame): YieldPosterior {
  const byArea = (value: (cut: number) => number): Float64Array =>
    addUp(frame, sumBy(area, frame.areaSize.length, value));
  const overAreas = (values: Float64Array): number => sum(values.subarray(0, frame.areaCount));
  const [counts, land, squares] = [byArea(() => 1), byArea((i) => crop[i]), byArea((i) => crop[i] ** 2)];
  const means = byArea((i) => crop[i] * yields[i]).map((total, k) => total / land[k] || 0);
  const effective = land.map((own, k) => own && (own * own) / squares[k]);
  const plainMeans = byArea((i) => yields[i] / counts[area[i]]);
  const within = sum(yields.map((value, i) => (value - plainMeans[area[i]]) ** 2));
  const nodes = Array.from({ length: nodeCount }, (_, i) => {
    const share = (i + 0.5) / nodeCount;
    const ratio = share / (5 * (1 - share));
    const precisions = effective.map((n) => n / (1 + n * ratio));
    const precision = overAreas(precisions);
    const common = overAreas(precisions.map((own, k) => own * means[k])) / precision;
    const spread = within + overAreas(precisions.map((own, k) => own * (means[k] - common) ** 2));
    const deviance =
      overAreas(effective.map((n) => Math.log1p(n * ratio))) +
      Math.log(precision) +
      (yields.length - 1) * Math.log(Math.max(spread, Number.MIN_VALUE));
    const borrowed = precisions.map((own) => 1 - own * ratio);
    const fits = means.map((own, k) => own + borrowed[k] * (common - own));
    return { deviance, ratio, errorVariance: spread / (yields.length - 3), precision, fits, borrowed };
  });
  const least = Math.min(...nodes.map(({ deviance }) => deviance));
  const weights = nodes.map(({ deviance }) => Math.exp((least - deviance) / 2));
  return {
    nodes: nodes.map((node, i) => ({ ...node, weight: weights[i] / (nodeCount * mean(weights)) })),
    cutCount: yields.length,
  };
}

/**
 * The posterior mean and variance of the yield of some areas together, whose `shares` of the crop add up to 1. The
 * errors of their own uncut segments add `uncut` times one segment's variance.
 *
 * Most of the variance is that between areas, which few cuts leave far less sure than that within them. So the
 * degrees of freedom are those of the inverse χ² with its posterior mean E and variance V: 4 + 2 E² / V. Were λ
 * known, that would be the cuts less one.
 */
export function yieldOf(
  { nodes, cutCount }: YieldPosterior,
  areas: number[],
  shares: number[],
  uncut: number,
): Figure {
  const weighted = (values: Float64Array, power: number): number =>
    sum(areas.map((k, i) => shares[i] ** power * values[k]));
  const expected = (values: number[]): number => sum(nodes.map(({ weight }, i) => weight * values[i]));
  const fits = nodes.map((node) => weighted(node.fits, 1));
  const estimate = expected(fits);
  const variances = nodes.map(
    ({ ratio, errorVariance, precision, borrowed }) =>
      errorVariance * (ratio * weighted(borrowed, 2) + weighted(borrowed, 1) ** 2 / precision + uncut),
  );
  const variance = expected(variances);
  const meanSquare = expected(variances.map((own) => own * own)) * (1 + 2 / Math.max(0, cutCount - 5));
  return {
    estimate,
    variance: variance + expected(fits.map((fit) => (fit - estimate) ** 2)),
    degreesOfFreedom: Math.min(cutCount - 1, 4 + 2 / (meanSquare / variance ** 2 - 1) || Infinity),
  };
}
