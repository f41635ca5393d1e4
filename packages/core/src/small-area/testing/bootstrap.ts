import type { Random } from "../../statistics/index.ts";
import { coefficientsOf } from "../diagnostics.ts";
import { Eblup } from "../eblup.ts";
import { modelForms, type NestedErrorModel } from "../nested-error.ts";
import { Tabulation } from "../tabulation.ts";

const resamples = 99;

/**
 * Half-widths of `eblup`'s intervals by a studentized parametric bootstrap: the quantile of |error| / root MSE
 * over populations drawn from the fitted model. A candidate of the interval study, which the product does not offer.
 */
export function bootstrapMargins(
  model: NestedErrorModel,
  mse: Float64Array,
  confidence: number,
  random: Random,
): Float64Array {
  const { frame, sample, cellCount } = model.sums.table;
  const coefficients = coefficientsOf(model).map(({ estimate }) => estimate || 0);
  const lineAt = (cell: number, columns: Float64Array[], index: number): number =>
    columns.reduce(
      (total, values, j) => total + coefficients[frame.stratumCount + j] * values[index],
      coefficients[frame.stratum[cell]],
    );
  const deviation = Math.sqrt(model.errorVariance);
  const table = new Tabulation(frame);
  const predictor = new Eblup(table, modelForms.eblup);
  const y = new Float64Array(sample.y.length);
  const effects = new Float64Array(frame.areaCount);
  const truths = new Float64Array(mse.length);
  const pivots = Array.from(mse, () => new Float64Array(resamples));
  for (let round = 0; round < resamples; round++) {
    truths.fill(0);
    for (let k = 0; k < effects.length; k++)
      effects[k] = deviation * Math.sqrt(model.ratio) * random.normal();
    frame.area.forEach((k, cell) => {
      const unsampled = deviation * Math.sqrt(frame.size[cell] - cellCount[cell]) * random.normal();
      truths[k] += frame.size[cell] * (lineAt(cell, frame.means, cell) + effects[k]) + unsampled;
    });
    sample.cell.forEach((cell, i) => {
      const error = deviation * random.normal();
      y[i] = lineAt(cell, sample.x, i) + effects[frame.area[cell]] + error;
      truths[frame.area[cell]] += error;
    });
    truths[frame.areaCount] = truths.reduce((total, own) => total + own);
    table.fill({ ...sample, y });
    const { estimate, variance } = predictor.estimate();
    for (let k = 0; k < truths.length; k++)
      pivots[k][round] = Math.abs(estimate[k] - truths[k]) / Math.sqrt(variance[k]);
  }
  const rank = Math.round(confidence * (resamples + 1)) - 1;
  return mse.map((own, k) => pivots[k].sort()[rank] * Math.sqrt(own));
}
