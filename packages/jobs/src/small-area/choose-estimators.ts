import { AreaframeError, countOf, formatNumber, quote } from "@areaframe/base";
import { type EstimatorName, isLinear, mostModelStrata } from "@areaframe/core/small-area";
import type { JobContext } from "../context.ts";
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
  const message =
    "--variance 1978 is for synthetic, ratio, separate and combined. Ask for one, or leave it out.";
  throw new AreaframeError("usage", message, { option: "variance" });
}

/** Refuses a result that would pass the host's limit on rows. */
export function checkRowCount(count: number, { limits }: Pick<JobContext, "limits">): void {
  if (count <= (limits.rows ?? Infinity)) return;
  const problem = `The result would have ${countOf(count, "row")}, and the limit here is ${formatNumber(limits.rows)}.`;
  throw new AreaframeError("limit", `${problem} Ask for fewer estimators with --estimator.`);
}

/** The work of every estimator on one sample. Each model takes some twenty sweeps, and passes over the areas. */
export function estimationSteps(
  segments: number,
  areas: number,
  strata: number,
  auxiliaries: number,
): number {
  const order = (strata > mostModelStrata ? 0 : strata) + auxiliaries + 1;
  const lines = strata * auxiliaries ** 3;
  return segments * auxiliaries ** 2 + lines + ((order + areas) * order ** 2) / 2 + 9 * areas;
}
