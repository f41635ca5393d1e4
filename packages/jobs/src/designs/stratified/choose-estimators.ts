import { isSeparate, type StratifiedEstimator } from "@areaframe/core/stratified";
import { usageError } from "../../framework/usage.ts";
import { estimatorNames } from "./shared-options.ts";

export interface Available {
  hasX: boolean;
  hasStratumTotals: boolean;
  strata: number;
}

/** Those asked for, or else all that the input allows. With one stratum the separate ones add nothing. */
export function chooseEstimators(
  asked: readonly StratifiedEstimator[] | undefined,
  { hasX, hasStratumTotals, strata }: Available,
): StratifiedEstimator[] {
  if (!asked) {
    if (!hasX) return ["expansion"];
    return estimatorNames.filter((name) => !isSeparate(name) || (hasStratumTotals && strata > 1));
  }
  for (const name of asked) {
    if (name !== "expansion" && !hasX)
      throw usageError("estimator", `${name} needs an auxiliary. Name one with --x.`);
    if (isSeparate(name) && !hasStratumTotals) {
      throw usageError(
        "estimator",
        `${name} needs each stratum's total of --x. Give --frame with --frame-total.`,
      );
    }
  }
  return estimatorNames.filter((name) => asked.includes(name));
}
