import { type PpsEstimator, ppsEstimators } from "@areaframe/core/pps";
import { usageError } from "../framework/usage.ts";
import { chooseEstimators, namesOf } from "../shared/choose-estimators.ts";
import type { EstimateOptions } from "./options.ts";

const lacks = {
  "whole-psus": "does not apply to a sample drawn with sub-strata. Ask for substratified.",
  substrata: "needs a sample drawn with sub-strata. Name their column with --substratum.",
  auxiliary: "needs an auxiliary. Give --x and --x-total.",
};

function isAllowed(name: PpsEstimator, hasSubstrata: boolean, hasAuxiliary: boolean): boolean {
  const has = { "whole-psus": !hasSubstrata, substrata: hasSubstrata, auxiliary: hasAuxiliary };
  return has[ppsEstimators[name].needs];
}

export function usesAuxiliary(name: PpsEstimator): boolean {
  return ppsEstimators[name].needs === "auxiliary";
}

/** Those asked for, or all that the sample allows: in the table's order, but with an auxiliary's last. */
export function estimatorsFor(
  { estimator: asked, x }: EstimateOptions,
  hasSubstrata: boolean,
): PpsEstimator[] {
  const chosen = chooseEstimators(ppsEstimators, {
    asked,
    refusal: (name) =>
      isAllowed(name, hasSubstrata, x !== undefined)
        ? undefined
        : usageError("estimator", `${name} ${lacks[ppsEstimators[name].needs]}`),
  });
  return namesOf(ppsEstimators)
    .filter((name) => chosen.includes(name))
    .sort((a, b) => Number(usesAuxiliary(a)) - Number(usesAuxiliary(b)));
}

/** The formulas for an auxiliary are those of a design without sub-strata. */
export function estimatorsToEvaluate(hasSubstrata: boolean, x: string | undefined): PpsEstimator[] {
  return namesOf(ppsEstimators).filter((name) =>
    isAllowed(name, hasSubstrata, x !== undefined && !hasSubstrata),
  );
}
