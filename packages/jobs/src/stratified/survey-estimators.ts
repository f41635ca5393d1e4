/** Which estimators a survey allows, and which of them leads. */
import {
  degreesForAuxiliary,
  leadingEstimator,
  type StratifiedEstimator,
  stratifiedEstimators,
  type WeightedEstimator,
  weightedEstimators,
} from "@areaframe/core/stratified";
import { usageError } from "../framework/usage.ts";
import { chooseEstimators, namesOf } from "../shared/choose-estimators.ts";
import { isSeparate, refusalOf } from "./allowed-estimators.ts";
import type { EstimateOptions } from "./options.ts";
import type { StratifiedSample } from "./read-sample.ts";

export type Estimator = StratifiedEstimator | WeightedEstimator;

export function isWeighted(name: Estimator): name is WeightedEstimator {
  return Object.hasOwn(weightedEstimators, name);
}

export function isClassic(name: Estimator): name is StratifiedEstimator {
  return Object.hasOwn(stratifiedEstimators, name);
}

/** What takes a survey beyond the estimators of a stratified simple random sample, if anything does. */
export function beyondClassic({ isSimple, areas, isLabel, x }: StratifiedSample): string | undefined {
  if (!isSimple) return "unequal weights or --cluster";
  if (areas) return "--area";
  if (isLabel) return "a column of labels";
  return x.length > 1 ? "several --x" : undefined;
}

/** Why the survey does not allow an estimator, as the rest of a sentence about it. */
function obstacleTo(
  name: Estimator,
  sample: StratifiedSample,
  { statistic }: EstimateOptions,
): string | undefined {
  const { x, postStrata, areSizesKnown } = sample;
  if (name === "post-stratified") return postStrata ? undefined : "needs --post-stratum and --post-frame.";
  if (name === "calibrated")
    return x.length || areSizesKnown
      ? undefined
      : "needs --x, or the strata's sizes from --frame or --population-size.";
  const beyond = beyondClassic(sample);
  if (name === "expansion" || !beyond || x.length === 0) return undefined;
  if (name === "ratio" && x.length > 1) return "takes one --x. Use calibrated, which takes several.";
  if (name === "ratio" && statistic !== "mean") return undefined;
  return `gives no ${name === "ratio" ? "mean" : "estimate"} with ${beyond}. Use calibrated, the regression estimator for any design.`;
}

/** The estimators to run on a survey, in the tables' order. */
export function surveyEstimators(sample: StratifiedSample, options: EstimateOptions): Estimator[] {
  const { x, sizes, isSimple, areSizesKnown, areas } = sample;
  const table = { ...stratifiedEstimators, ...weightedEstimators };
  const available = {
    hasX: x.length > 0,
    hasStratumTotals: x[0]?.totals !== undefined,
    strata: sizes.length,
  };
  const chosen = chooseEstimators(table, {
    asked: options.estimator,
    refusal(name) {
      const obstacle = obstacleTo(name, sample, options);
      if (obstacle) return usageError("estimator", `${name} ${obstacle}`);
      return isClassic(name) ? refusalOf(name, available) : undefined;
    },
    isUsual(name) {
      // Elsewhere calibrating would only repeat the regression, or the expansion.
      if (name === "calibrated")
        return x.length ? beyondClassic(sample) !== undefined : !isSimple && areSizesKnown === "given";
      // A domain's ratio estimate is not to its own total of x, as most readers would suppose.
      if (name === "ratio") return !areas;
      return !(isClassic(name) && isSeparate(name)) || sizes.length > 1;
    },
  });
  return namesOf(table).filter((name) => chosen.includes(name));
}

/** The estimator that uses the most of what is known, as far as the design's degrees of freedom allow. */
export function recommendedOf(
  estimators: Estimator[],
  auxiliaries: number,
  degreesOfFreedom: number,
): Estimator {
  const classic = estimators.filter(isClassic);
  const best = classic.length ? leadingEstimator(classic, { degreesOfFreedom }) : undefined;
  const canFit = auxiliaries > 0 && degreesOfFreedom >= degreesForAuxiliary * auxiliaries;
  const order: (Estimator | false | undefined)[] = [
    canFit && "regression",
    canFit && "calibrated",
    canFit && best !== "expansion" && best,
    "post-stratified",
    auxiliaries === 0 && "calibrated",
    best,
  ];
  return order.find((name) => name && estimators.includes(name)) || estimators[0];
}
