import { directClosedForm, linearClosedForm } from "./closed-form.ts";
import type { EstimatorName } from "./estimators.ts";
import { isLinear } from "./linear-form.ts";
import type { Census } from "./population.ts";
import { Tabulation } from "./tabulation.ts";

export interface ClosedForms {
  /** The variance of `direct`, against which efficiency is measured. */
  baseline: Float64Array;
  formsOf(
    estimator: EstimatorName,
  ): { bias: Float64Array; variance: Float64Array; equation8?: Float64Array } | undefined;
}

/** The true bias and variance of each estimator that has a formula for them. Of the districts, only `direct` has. */
export function closedFormsOf(census: Census, sampleSizes: number[]): ClosedForms {
  const whole = new Tabulation(census.frame).fill(census);
  const { districts } = census.frame;
  const coarse =
    districts &&
    new Tabulation(districts.frame).fill({
      ...census,
      cell: census.cell.map((cell) => districts.cellOf[cell]),
    });
  const ofDistricts = coarse ? directClosedForm(coarse, sampleSizes).variance.subarray(0, -1) : [];
  const baseline = Float64Array.from([...directClosedForm(whole, sampleSizes).variance, ...ofDistricts]);
  return {
    baseline,
    formsOf(estimator) {
      if (estimator === "direct") return { bias: baseline.map(() => 0), variance: baseline };
      if (!isLinear(estimator)) return undefined;
      const { mean, variance } = linearClosedForm(whole, sampleSizes, estimator, "design");
      const bias = mean.map((expected, k) => (k < census.frame.areaCount ? expected - census.totals[k] : 0));
      return { bias, variance, equation8: linearClosedForm(whole, sampleSizes, estimator, "1978").variance };
    },
  };
}
