import { sumBy } from "../statistics/index.ts";
import { applyForm, type LinearEstimator, linearForm, StratumMoments } from "./linear-form.ts";
import type { VarianceKind } from "./linear-moments.ts";
import type { Tabulation } from "./tabulation.ts";

/** An estimator's mean and variance over every possible sample: for each area, and last for the region. */
export interface ClosedForm {
  mean: Float64Array;
  variance: Float64Array;
}

/**
 * The true mean and variance of a 1978 estimator. `census` tabulates the whole population. `design` is for
 * sampling without replacement, (1 − n/M) S² / n. `1978` is equation 8 of Cárdenas, Blanchard and Craig,
 * for their scheme that draws areas with replacement. A stratum taken whole has no variance in either.
 */
export function linearClosedForm(
  census: Tabulation,
  sampleSizes: ArrayLike<number>,
  name: LinearEstimator,
  kind: VarianceKind,
): ClosedForm {
  const { frame, cellSquares } = census;
  const { stratum, size, stratumSize, deviation } = frame;
  const moments = new StratumMoments(frame.stratumCount);
  const { y, w, yy, yw, ww } = moments;
  y.set(y.map((_, h) => census.meanOf(h)));
  const cellW = deviation.map((d, cell) => d * (y[stratum[cell]] + census.offsetOf(cell)));
  w.set(sumBy(stratum, w.length, (cell) => (size[cell] * cellW[cell]) / stratumSize[stratum[cell]]));
  size.forEach((segments, cell) => {
    const h = stratum[cell];
    const [n, all, d] = [sampleSizes[h], stratumSize[h], deviation[cell]];
    if (n === all) return;
    const spread = segments > 1 ? cellSquares[cell] / (segments - 1) : 0;
    const within = cellSquares[cell] - (kind === "1978" ? ((n - 1) / all) * segments * spread : 0);
    const scale = kind === "1978" ? 1 / (n * all) : (1 - n / all) / (n * (all - 1));
    const [offsetY, offsetW] = [census.offsetOf(cell), cellW[cell] - w[h]];
    yy[h] += scale * (segments * offsetY * offsetY + within);
    yw[h] += scale * (segments * offsetY * offsetW + within * d);
    ww[h] += scale * (segments * offsetW * offsetW + within * d * d);
  });
  const { estimate, variance } = applyForm(frame, linearForm(frame, name), moments);
  return { mean: estimate.slice(0, frame.areaCount + 1), variance: variance.slice(0, frame.areaCount + 1) };
}

/** The true variance of the direct estimator, which is unbiased: that of a total of y, zero outside the area. */
export function directClosedForm(census: Tabulation, sampleSizes: ArrayLike<number>): ClosedForm {
  const { frame, cellSquares } = census;
  const { area, areaCount, stratum, size, stratumSize } = frame;
  const meanOf = (cell: number): number => census.meanOf(stratum[cell]) + census.offsetOf(cell);
  const mean = sumBy(area, areaCount + 1, (cell) => size[cell] * meanOf(cell));
  const variance = sumBy(area, areaCount + 1, (cell) => {
    const [n, all] = [sampleSizes[stratum[cell]], stratumSize[stratum[cell]]];
    const squares = cellSquares[cell] + size[cell] * (1 - size[cell] / all) * meanOf(cell) ** 2;
    return n === all ? 0 : (all * (all - n) * squares) / (n * (all - 1));
  });
  const region = linearClosedForm(census, sampleSizes, "synthetic", "design");
  mean[areaCount] = region.mean[areaCount];
  variance[areaCount] = region.variance[areaCount];
  return { mean, variance };
}
