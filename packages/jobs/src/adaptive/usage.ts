import { AreaframeError, flagOf, listOf } from "@areaframe/base";
import { type AdaptiveEstimator, formOf } from "@areaframe/core/adaptive";
import { estimatorNames } from "./options.ts";

export function usageError(option: string, message: string): AreaframeError {
  return new AreaframeError("usage", message, { option });
}

/** Refuses the first of these options that was given. `reason` goes on from "--flag has no use". */
export function refuseOptions<Given extends object>(
  options: Given,
  names: readonly (keyof Given & string)[],
  reason: string,
): void {
  const given = names.find((name) => options[name] !== undefined);
  if (given) throw usageError(given, `${flagOf(given)} has no use ${reason}. Leave it out.`);
}

/** The estimators asked for, or else all that the input allows. */
export function chosenEstimators(options: {
  estimator?: AdaptiveEstimator[];
  x?: string;
}): AdaptiveEstimator[] {
  const hasX = options.x !== undefined;
  if (!options.estimator) return estimatorNames.filter((name) => hasX || !formOf(name).ratio);
  const ratios = options.estimator.filter((name) => formOf(name).ratio);
  if (ratios.length && !hasX)
    throw usageError("x", `Give --x: an auxiliary is needed for ${listOf(ratios)}.`);
  if (!ratios.length) refuseOptions(options, ["x"], "unless --estimator names a ratio estimator");
  return [...new Set(options.estimator)];
}

/** Best first, on grounds that do not depend on the sample: the auxiliary, then `ht`, then the fullest averaging. */
export function byPreference(estimators: readonly AdaptiveEstimator[]): AdaptiveEstimator[] {
  return estimators.toSorted((a, b) => estimatorNames.indexOf(b) - estimatorNames.indexOf(a));
}
