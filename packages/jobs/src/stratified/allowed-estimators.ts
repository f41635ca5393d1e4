import type { AreaframeError } from "@areaframe/base";
import { type StratifiedEstimator, stratifiedEstimators, usesAuxiliary } from "@areaframe/core/stratified";
import { usageError } from "../framework/usage.ts";
import { chooseEstimators, namesOf } from "../shared/choose-estimators.ts";

export interface Available {
  hasX: boolean;
  hasStratumTotals: boolean;
  strata: number;
}

export function isSeparate(name: StratifiedEstimator): boolean {
  return stratifiedEstimators[name].needs === "stratum-totals";
}

export function refusalOf(
  name: StratifiedEstimator,
  { hasX, hasStratumTotals }: Available,
): AreaframeError | undefined {
  if (usesAuxiliary(name) && !hasX)
    return usageError("estimator", `${name} needs an auxiliary. Name one with --x.`);
  if (isSeparate(name) && !hasStratumTotals)
    return usageError(
      "estimator",
      `${name} needs each stratum's total of --x. Give --frame with --frame-total.`,
    );
  return undefined;
}

/** The estimators to run, in the table's order. With one stratum the separate ones add nothing. */
export function estimatorsFor(
  asked: readonly StratifiedEstimator[] | undefined,
  available: Available,
): StratifiedEstimator[] {
  const chosen = chooseEstimators(stratifiedEstimators, {
    asked,
    refusal: (name) => refusalOf(name, available),
    isUsual: (name) => !isSeparate(name) || available.strata > 1,
  });
  return namesOf(stratifiedEstimators).filter((name) => chosen.includes(name));
}
