import { listOf, type Warn } from "@areaframe/base";
import { type AdaptiveEstimator, adaptiveEstimators, formOf, isRatio } from "@areaframe/core/adaptive";
import { sum } from "@areaframe/core/statistics";
import { refuseOptions, usageError } from "../framework/usage.ts";
import { chooseEstimators } from "../shared/choose-estimators.ts";
import { mixedSigns, warnOfEstimatorsLeftOut } from "./flags.ts";
import type { EstimateOptions } from "./options.ts";

type Choice = Pick<EstimateOptions, "estimator" | "x">;

/** The estimators asked for, or else all that the input allows. */
export function estimatorsFor(options: Choice): AdaptiveEstimator[] {
  const { estimator: asked, x } = options;
  const ratios = asked?.filter(isRatio) ?? [];
  if (asked && !ratios.length) refuseOptions(options, ["x"], "unless --estimator names a ratio estimator");
  return chooseEstimators(adaptiveEstimators, {
    asked,
    refusal: (name) =>
      isRatio(name) && x === undefined
        ? usageError(
            "x",
            `is needed for ${listOf(asked ? ratios : [name])}. Name the column of an auxiliary.`,
          )
        : undefined,
  });
}

/** Leaves out the averaged ratios if x has both signs: each sample could need a simulation of its own. */
export function estimatorsToEvaluate(
  x: Float64Array,
  chosen: AdaptiveEstimator[],
  options: Choice,
  warn: Warn,
): AdaptiveEstimator[] {
  if (sum(x) === 0) throw usageError("x", "adds up to zero, so a ratio to it says nothing. Choose another.");
  const averaged = chosen.filter((name) => formOf(name).ratio === "averaged");
  if (!averaged.length || x.every((value) => value >= 0) || x.every((value) => value <= 0)) return chosen;
  if (options.estimator)
    throw usageError("x", `${mixedSigns(averaged)} Choose other estimators, or another --x.`);
  warnOfEstimatorsLeftOut(averaged, warn);
  return chosen.filter((name) => !averaged.includes(name));
}
