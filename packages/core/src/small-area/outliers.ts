import { criticalValue, leverage, predict } from "../statistics/index.ts";
import { ErrorSpread } from "./error-spread.ts";
import type { NestedErrorModel } from "./nested-error.ts";
import type { StratumLines } from "./stratum-lines.ts";

/**
 * The segments that stand out even from errors that grow with the crop and have long tails. The worst comes first.
 * Each of the `suspects` is set against the variance that the other segments give at its place (or their mean, if that
 * is larger), and against Bonferroni's 5% limit for Student's t. Its degrees of freedom fall toward 2 as their
 * kurtosis rises: a sample shows less of a long tail than there is.
 */
export function findOutliers(model: NestedErrorModel, lines: StratumLines): number[] {
  const { frame, sample } = lines.table;
  const spread = new ErrorSpread(lines);
  const count = sample.y.length;
  const excessOf = (i: number): number =>
    Math.max(1, spread.at(frame.stratum[sample.cell[i]], lines.index[i]) / spread.pooled || 1);
  for (let left = suspects(model); left.length > 0; ) {
    spread.fit(new Set(left.map(({ segment }) => segment)));
    const degrees = Math.min(model.residualDegrees - left.length, 2 + 6 / Math.max(0, spread.kurtosis - 3));
    const limit = criticalValue(1 - 0.05 / count, degrees) ** 2;
    const kept = left.filter(({ segment, square }) => square > limit * excessOf(segment));
    if (kept.length === left.length) return kept.map(({ segment }) => segment);
    left = kept;
  }
  return [];
}

/**
 * The segments whose residual, studentized as if the segment were left out (with λ held), passes Bonferroni's 5% limit
 * for normal errors, each with the square of that. The worst comes first.
 */
function suspects(model: NestedErrorModel): { segment: number; square: number }[] {
  const { sums, swept, residualDegrees } = model;
  const { order, means, weight, table } = sums;
  const { frame, sample, width, centred } = table;
  if (model.status === "exact" || residualDegrees < 3) return [];
  const limit = criticalValue(1 - 0.05 / sample.y.length, residualDegrees - 1) ** 2;
  const squares = swept[swept.length - 1];
  const row = new Float64Array(order);
  const found: { segment: number; square: number }[] = [];
  sample.cell.forEach((cell, segment) => {
    const k = frame.area[cell];
    const spread = sums.spread(sample.x[0][segment]);
    const loading = sums.loading(sample.x[0][segment]);
    const shared = model.shrinkage(k) * loading;
    for (let a = 0; a < order; a++) row[a] = -shared * means[k * order + a];
    row[frame.stratum[cell]]++;
    for (let a = 0; a < width; a++) row[frame.stratumCount + a] += centred[segment * width + a];
    const free = spread - (shared * loading) / weight[k] - leverage(swept, order, row);
    const removed = (row[order - 1] - predict(swept, order, row)) ** 2 / free;
    const square = (removed * (residualDegrees - 1)) / Math.max(0, squares - removed);
    if (free > 1e-8 && square > limit) found.push({ segment, square });
  });
  return found.sort((a, b) => b.square - a.square);
}
