import { mostModelStrata } from "@areaframe/core/small-area";

/** The work of every estimator on one sample. Each model takes some twenty sweeps, and passes over the areas; one has twice the columns. */
export function estimationSteps(
  segments: number,
  areas: number,
  strata: number,
  auxiliaries: number,
): number {
  const order = (strata > mostModelStrata ? 0 : strata) + auxiliaries + 1;
  const lines = strata * auxiliaries ** 3;
  return segments * auxiliaries ** 2 + lines + (2 * order + areas) * order ** 2 + 9 * areas;
}
