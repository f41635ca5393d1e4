import { listOf } from "@areaframe/base";
import { type AdaptiveEstimator, formOf } from "@areaframe/core/adaptive";
import { refuseOptions, usageError } from "../../framework/usage.ts";
import { estimatorNames } from "./options.ts";

/** The estimators asked for, or else all that the input allows. */
export function chooseEstimators(options: {
  estimator?: AdaptiveEstimator[];
  x?: string;
}): AdaptiveEstimator[] {
  const hasX = options.x !== undefined;
  if (!options.estimator) return estimatorNames.filter((name) => hasX || !formOf(name).ratio);
  const ratios = options.estimator.filter((name) => formOf(name).ratio);
  if (ratios.length && !hasX)
    throw usageError("x", `is needed for ${listOf(ratios)}. Name the column of an auxiliary.`);
  if (!ratios.length) refuseOptions(options, ["x"], "unless --estimator names a ratio estimator");
  return [...new Set(options.estimator)];
}

/** Best first, on grounds that do not depend on the sample: the auxiliary, then `ht`, then the fullest averaging. */
export function byPreference(estimators: readonly AdaptiveEstimator[]): AdaptiveEstimator[] {
  return estimators.toSorted((a, b) => estimatorNames.indexOf(b) - estimatorNames.indexOf(a));
}
