import { sum, sumBy } from "../statistics/index.ts";

/** The cells of a region, a cell being one stratum's part of one area. Areas and strata count from 0. */
export interface Cells {
  areaCount: number;
  stratumCount: number;
  area: Int32Array;
  stratum: Int32Array;
  /** The segments in each cell, M_kh: above zero, but not always whole. */
  size: Float64Array;
  /** For each auxiliary, its mean a segment in each cell, X_kh. */
  means: Float64Array[];
}

/** The cells, with the sums that do not depend on the sample (Cárdenas, Blanchard and Craig 1978). */
export interface Frame extends Cells {
  /** The segments of each area, and last of the whole region. */
  areaSize: Float64Array;
  /** M_h. */
  stratumSize: Float64Array;
  /** For each auxiliary, X_h. */
  stratumMeans: Float64Array[];
  /** For each cell, d_kh = X_kh − X_h of the first auxiliary. */
  deviation: Float64Array;
  /** For each stratum, Q_h = Σ M_kh d_kh². */
  deviationSquares: Float64Array;
}

export function buildFrame(cells: Cells): Frame {
  const { areaCount, stratumCount, stratum, size, means } = cells;
  const areaSize = sumBy(cells.area, areaCount + 1, (cell) => size[cell]);
  areaSize[areaCount] = sum(size);
  const stratumSize = sumBy(stratum, stratumCount, (cell) => size[cell]);
  const stratumMeans = means.map((mean) =>
    sumBy(stratum, stratumCount, (cell) => size[cell] * mean[cell]).map((total, h) => total / stratumSize[h]),
  );
  const deviation = means[0].map((mean, cell) => {
    const difference = mean - stratumMeans[0][stratum[cell]];
    // Equal means must give Q_h = 0, not a slope fitted to rounding errors.
    return Math.abs(difference) > 1e-13 * Math.abs(mean) ? difference : 0;
  });
  const deviationSquares = sumBy(stratum, stratumCount, (cell) => size[cell] * deviation[cell] ** 2);
  return { ...cells, areaSize, stratumSize, stratumMeans, deviation, deviationSquares };
}

/** The segments left unsampled. Sizes worked out from ground areas are whole only up to rounding. */
export function unsampledCount(size: number, sampled: number): number {
  return Math.abs(size - sampled) > 1e-9 * size ? size - sampled : 0;
}
