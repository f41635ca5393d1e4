import type { SampledTotal } from "../diagnostics/index.ts";
import {
  diagonalOf,
  leverage,
  mean,
  negligible,
  predict,
  sampleCovariance,
  sumBy,
  sweepIndependent,
} from "../statistics/index.ts";
import { addUp } from "./frame.ts";
import type { NestedErrorModel } from "./nested-error.ts";
import type { StratumLines } from "./stratum-lines.ts";
import type { Sample, Tabulation } from "./tabulation.ts";

/** The model's intercepts and slopes in the units of the data, with their standard errors. NaN if left out. */
export function coefficientsOf(model: NestedErrorModel): { estimate: number; se: number }[] {
  const { order, table } = model.sums;
  const strata = table.frame.stratumCount;
  return Array.from(model.kept, (isKept, column) => {
    if (!isKept) return { estimate: Number.NaN, se: Number.NaN };
    const contrast = new Float64Array(order);
    contrast[column] = 1;
    for (let j = 0; column < strata && j < table.width - 1; j++) {
      contrast[strata + j] = -table.stratumMeans[column * table.width + j];
    }
    return {
      estimate: predict(model.swept, order, contrast) + (column < strata ? table.meanOf(column) : 0),
      se: Math.sqrt(model.errorVariance * leverage(model.swept, order, contrast)),
    };
  });
}

/** The share of the sample's variance in y that one least-squares plane in the auxiliaries explains. */
export function rSquaredOf({ x, y }: Sample): number {
  const columns = [...x, y].map(aboutFirst);
  const matrix = Float64Array.from(columns.flatMap((a) => columns.map((b) => sampleCovariance(a, b))));
  const scales = diagonalOf(matrix, new Float64Array(columns.length));
  sweepIndependent(matrix, columns.length, scales);
  const unexplained = matrix[matrix.length - 1] / scales[x.length];
  return unexplained < negligible ? 1 : 1 - unexplained;
}

/** The least-squares line of y on the first auxiliary; NaN if that is constant. */
export function lineOf({ x, y }: Sample): { intercept: number; slope: number } {
  const first = aboutFirst(x[0]);
  const slope = sampleCovariance(first, y) / sampleCovariance(first, first);
  return { intercept: mean(y) - slope * mean(x[0]), slope };
}

/** A constant column becomes exact zeros. */
function aboutFirst(values: Float64Array): Float64Array {
  return values.map((value) => value - values[0]);
}

/** For each area, the share of its segments in cells whose mean lies outside their stratum's sampled range. */
export function extrapolatedShares({ frame, sample }: Tabulation): Float64Array {
  const isOutside = new Uint8Array(frame.size.length);
  sample.x.forEach((values, j) => {
    const lowest = new Float64Array(frame.stratumCount).fill(Infinity);
    const highest = new Float64Array(frame.stratumCount).fill(-Infinity);
    values.forEach((value, i) => {
      const h = frame.stratum[sample.cell[i]];
      lowest[h] = Math.min(lowest[h], value);
      highest[h] = Math.max(highest[h], value);
    });
    frame.means[j].forEach((cellMean, cell) => {
      const h = frame.stratum[cell];
      const slack = 1e-12 * Math.abs(cellMean);
      if (cellMean < lowest[h] - slack || cellMean > highest[h] + slack) isOutside[cell] = 1;
    });
  });
  const outside = sumBy(frame.area, frame.areaCount, (cell) => isOutside[cell] * frame.size[cell]);
  return outside.map((size, k) => size / frame.areaSize[k]);
}

/** For each target, the share of what the strata's lines give it that lies in cells with no sampled segment. */
export function unsampledCellShares(lines: StratumLines): Float64Array {
  const { frame, cellCount } = lines.table;
  const amounts = frame.size.map(
    (size, cell) =>
      size * Math.abs(lines.valueAt(lines.table.lineOf(frame.stratum[cell]), lines.indexOfCell(cell))),
  );
  const totalOf = (value: (cell: number) => number): Float64Array =>
    addUp(frame, sumBy(frame.area, frame.areaSize.length, value));
  const whole = totalOf((cell) => amounts[cell]);
  return totalOf((cell) => (cellCount[cell] ? 0 : amounts[cell])).map((amount, k) => amount / whole[k]);
}

/** What the sample makes of an auxiliary's total, beside the frame's, over the strata that show a spread. */
export function auxiliaryTotals(
  table: Tabulation,
  auxiliary: number,
): { known: number; sampled: SampledTotal; values: Float64Array } {
  const { frame, width, stratumCount, stratumMeans, stratumProducts, sample } = table;
  const sampled = { estimate: 0, variance: 0, degreesOfFreedom: table.degreesOfFreedom() };
  const showsSpread = (h: number): boolean => stratumCount[h] > 1;
  let known = 0;
  frame.stratumSize.forEach((segments, h) => {
    if (!showsSpread(h)) return;
    const count = stratumCount[h];
    const squares = stratumProducts[(h * width + auxiliary) * width + auxiliary];
    known += segments * frame.stratumMeans[auxiliary][h];
    sampled.estimate += segments * stratumMeans[h * width + auxiliary];
    sampled.variance += (segments * segments * table.unsampledShare(h) * squares) / (count * (count - 1));
  });
  const values = sample.x[auxiliary].filter((_, i) => showsSpread(frame.stratum[sample.cell[i]]));
  return { known, sampled, values };
}

/** The strata, not taken whole, in which every sampled y is zero. */
export function strataWithoutAny(table: Tabulation): number[] {
  const { width, stratumProducts, stratumCount } = table;
  return [...stratumCount.keys()].filter(
    (h) =>
      table.meanOf(h) === 0 &&
      stratumProducts[(h + 1) * width * width - 1] === 0 &&
      table.unsampledShare(h) > 0,
  );
}

/** Whether an estimate's interval at this level leaves out another estimate of the same total. */
export function leavesOut(
  { estimate, variance, degreesOfFreedom }: SampledTotal,
  other: number,
  critical: (degrees: number) => number,
): boolean {
  return (
    Math.abs(other - estimate) > critical(degreesOfFreedom) * Math.sqrt(variance) + 1e-9 * Math.abs(other)
  );
}

/** An area is flagged when more than this share of it is extrapolated, or was not seen. */
export const notableShare = 0.1;
