import { compatibleWith } from "./compatible.ts";
import { type AdaptiveEstimator, formOf } from "./estimators.ts";
import { integralPoints } from "./ratio.ts";
import type { AdaptiveSample } from "./sample.ts";

/** The size of a sample, as far as the work of estimating goes. */
export interface SampleBulk {
  /** The final sample's units. */
  units: number;
  /** The draws that the `-rb` samples place freely. */
  freeDraws: number;
}

/** The kernel does about this many multiplications in the time of one step. */
const productsPerStep = 16;

export function bulkOf(sample: AdaptiveSample): SampleBulk {
  const units = sample.sizes.reduce((total, size) => total + size, 0);
  return { units, freeDraws: compatibleWith(sample, "rb").draws };
}

/** About how many steps these estimators take for one variable. */
export function estimationSteps(
  { units, freeDraws }: SampleBulk,
  estimators: readonly AdaptiveEstimator[],
): number {
  // A product keeps the coefficients within about twelve standard deviations of the expected count.
  const pass = (units * Math.min(freeDraws, 24 * Math.sqrt(freeDraws))) / productsPerStep;
  return estimators.map(formOf).reduce((steps, { averaging, ratio }) => {
    const passes = (averaging === "rb" ? 3 : 0) + (ratio === "averaged" ? integralPoints : 0);
    return steps + units + passes * pass;
  }, 0);
}
