import { allocate } from "../sampling/index.ts";
import { sum } from "../statistics/index.ts";
import type { PopulationMoments } from "./closed-forms.ts";
import { type PreparedDesign, prepareDesign } from "./design.ts";
import { closedForm, type StratifiedEstimator } from "./estimators.ts";

export interface Target {
  /** The root MSE to reach, in the units of the total. */
  rootMse: number;
  /** How a larger or smaller sample is shared out. See `allocate`. */
  deviations?: ArrayLike<number>;
}

/**
 * The design, of two units a stratum or more, whose closed-form root MSE meets the target while that of one unit
 * fewer does not. Bisecting on whole allocations allows for strata that fill up, as the usual formula does not.
 */
export function designForTarget(
  estimator: StratifiedEstimator,
  sizes: readonly number[],
  strata: readonly PopulationMoments[],
  { rootMse, deviations }: Target,
): PreparedDesign {
  const designOf = (total: number): PreparedDesign =>
    prepareDesign({ sizes, sampleSizes: allocate(total, sizes, deviations), collapsed: [] });
  let tooFew = sum(sizes.map((size) => Math.min(2, size))) - 1;
  let enough = sum(sizes);
  while (enough - tooFew > 1) {
    const total = Math.floor((tooFew + enough) / 2);
    const form = closedForm(estimator, designOf(total), strata);
    if (form && form.variance + form.bias * form.bias <= rootMse * rootMse) enough = total;
    else tooFew = total;
  }
  return designOf(enough);
}
