import { AreaframeError, quote } from "@areaframe/base";
import { type EstimatorName, isLinear } from "@areaframe/core/small-area";
import { usageError } from "../../framework/usage.ts";
import { type EstimationOptions, estimatorNames } from "./options.ts";

/** The name of the first auxiliary, and every value that it takes in the sample or the frame. */
export interface FirstAuxiliary {
  name: string;
  values: Float64Array[];
}

/** The estimators asked for, or all that the input allows. */
export function chooseEstimators(
  { estimator, variance }: Pick<EstimationOptions, "estimator" | "variance">,
  first: FirstAuxiliary,
): EstimatorName[] {
  const canScale = first.values.every((values) => !values.some((value) => value < 0));
  if (!canScale && estimator?.includes("eblup-scaled")) {
    const message = `eblup-scaled needs a first auxiliary that is never below zero, and ${quote(first.name)} is. Put an amount, such as a pixel count, first.`;
    throw new AreaframeError("input", message, { option: "estimator", column: first.name });
  }
  const names = [...new Set(estimator ?? estimatorNames)].filter(
    (name) => canScale || name !== "eblup-scaled",
  );
  if (variance === "design" || names.some(isLinear)) return names;
  throw usageError(
    "variance",
    "1978 is for synthetic, ratio, separate and combined. Ask for one, or leave it out.",
  );
}
