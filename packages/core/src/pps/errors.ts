import { valuesAt } from "../statistics/groups.ts";
import { sampleCovariance, sum } from "../statistics/moments.ts";
import type { PlannedPsu, PlannedStratum, PsuPart } from "./design.ts";
import { residualsOf } from "./totals.ts";

/** An estimator's bias and the two parts of its variance. NaN if the auxiliary does not allow it. */
export interface PpsError {
  bias: number;
  between: number;
  within: number;
}

/** T_i: the estimate of its stratum's total that a PSU gives when all of it is observed. */
function expandedTotal({ parts }: PlannedPsu, values: Float64Array): number {
  return sum(parts.map(({ expansion, rows }) => expansion * sum(valuesAt(values, rows))));
}

/** (m / t²) σ² (M − m) / (M − 1), with t = m / (M × expansion), for a simple random sample of the segments. */
function withinPart({ rows, take, expansion }: PsuPart, a: Float64Array, b: Float64Array): number {
  if (take === rows.length) return 0;
  const covariance = sampleCovariance(valuesAt(a, rows), valuesAt(b, rows));
  return (expansion ** 2 * rows.length * (rows.length - take) * covariance) / take;
}

/** The covariance of the weighted totals of two variables: the first two terms of (7), which (10) is a case of. */
function covarianceOf(
  strata: readonly PlannedStratum[],
  a: Float64Array,
  b: Float64Array,
): Omit<PpsError, "bias"> {
  let between = 0;
  let within = 0;
  for (const { psus } of strata) {
    const [first, second] = [a, b].map((values) => {
      const totals = psus.map((psu) => expandedTotal(psu, values));
      const expected = sum(totals.map((total, i) => psus[i].probability * total));
      return totals.map((total) => total - expected);
    });
    psus.forEach(({ probability, parts }, i) => {
      between += probability * first[i] * second[i];
      within += probability * sum(parts.map((part) => withinPart(part, a, b)));
    });
  }
  return { between, within };
}

function totalCovariance(strata: readonly PlannedStratum[], a: Float64Array, b: Float64Array): number {
  const { between, within } = covarianceOf(strata, a, b);
  return between + within;
}

/** (6). A PSU that is not split adds nothing, so only the others are summed. */
function substratificationBias(strata: readonly PlannedStratum[], y: Float64Array): number {
  const parts = strata.flatMap(({ psus }) =>
    psus.flatMap(({ probability, parts }) =>
      parts.map(({ substratum, expansion, rows }) =>
        substratum === null ? 0 : (probability * expansion - 1) * sum(valuesAt(y, rows)),
      ),
    ),
  );
  return sum(parts);
}

/** The exact error of the weighted total: (10), or (6) and (7) on strata planned with sub-strata. */
export function weightedTotalError(strata: readonly PlannedStratum[], y: Float64Array): PpsError {
  return { bias: substratificationBias(strata, y), ...covarianceOf(strata, y, y) };
}

/** (13) and (15), to first order. They are worked out on residuals, which spares the formulas their cancellation. */
export function ratioError(strata: readonly PlannedStratum[], y: Float64Array, x: Float64Array): PpsError {
  const xTotal = sum(x);
  const residuals = residualsOf(y, x, xTotal === 0 ? Number.NaN : sum(y) / xTotal);
  return {
    bias: 0 - totalCovariance(strata, x, residuals) / xTotal,
    ...covarianceOf(strata, residuals, residuals),
  };
}

/** (17), which takes the slope as known, also on residuals. */
export function regressionError(
  strata: readonly PlannedStratum[],
  y: Float64Array,
  x: Float64Array,
): PpsError {
  // An x in proportion to size is estimated without error, and leaves nothing for a slope to act on.
  const spread = totalCovariance(strata, x, x);
  const slope = spread > (1e-13 * sum(x)) ** 2 ? totalCovariance(strata, x, y) / spread : 0;
  const residuals = residualsOf(y, x, slope);
  return { bias: 0, ...covarianceOf(strata, residuals, residuals) };
}
