import { AreaframeError, quote } from "@areaframe/base";
import { type EstimatorName, isLinear, smallAreaEstimators, traitsOf } from "@areaframe/core/small-area";
import { isAmount } from "@areaframe/core/statistics";
import { usageError } from "../framework/usage.ts";
import { chooseEstimators } from "../shared/choose-estimators.ts";
import type { EstimationOptions } from "./options.ts";

/** The name of the first auxiliary, and every value that it takes in the sample or the frame. */
export interface FirstAuxiliary {
  name: string;
  values: Float64Array[];
}

/** The estimators asked for, or all that the input allows. */
export function estimatorsFor(
  { estimator, variance }: Pick<EstimationOptions, "estimator" | "variance">,
  first: FirstAuxiliary,
): EstimatorName[] {
  const areAmounts = first.values.every(isAmount);
  const names = chooseEstimators(smallAreaEstimators, {
    asked: estimator,
    isUsual: (name) => !traitsOf(name).isOnRequest,
    refusal(name) {
      if (areAmounts || !traitsOf(name).needsAmount) return undefined;
      const message = `${name} needs a first auxiliary that is never below zero, and ${quote(first.name)} is. Put an amount, such as a pixel count, first.`;
      return new AreaframeError("input", message, { option: "estimator", column: first.name });
    },
  });
  if (variance === "design" || names.some(isLinear)) return names;
  throw usageError(
    "variance",
    "1978 is for synthetic, ratio, separate and combined. Ask for one, or leave it out.",
  );
}
