import { countOf, type EvaluateRow, formatNumber, listOf, printable } from "@areaframe/base";
import {
  areComparable,
  type MeanTracts,
  type TwoPhaseClaim,
  type TwoPhaseEvaluation,
} from "@areaframe/core/two-phase";
import { describeError } from "../../shared/wording.ts";

/** Whether two-phase sampling beats two-stage sampling for the first variable, and why. */
export function summarize(evaluation: TwoPhaseEvaluation, best: EvaluateRow, replicates: number): string[] {
  const { rows, claims, meanTracts } = evaluation;
  const [claim] = claims;
  const errorOf = (estimator: string): string =>
    describeError(rows.find((row) => row.estimator === estimator) as EvaluateRow);
  const tractsOf = (design: keyof MeanTracts): string => `${formatNumber(meanTracts[design], 2)} tracts`;
  const figures =
    `for ${printable(claim.variable)} two-phase sampling has ${errorOf("expansion")} on ${tractsOf("twoPhase")}, ` +
    `and two-stage sampling ${errorOf("two-stage")} on ${tractsOf("twoStage")}`;
  const verdict =
    claim.holds === null
      ? "is undecided on this population"
      : `${claim.holds ? "holds" : "does not hold"} on this population`;
  const sentences = [
    `Cochran and Huddleston's claim ${verdict}: ${figures}.`,
    reasonFor(claim, meanTracts, replicates),
    `Visiting all ${tractsOf("firstPhase")} of the sampled segments gives ${errorOf("first-phase")}` +
      (best.estimator === "ratio"
        ? `; of the subsamples, the two-phase ratio does best, with ${errorOf("ratio")}.`
        : "."),
  ];
  const others = claims.filter(({ holds }) => holds !== claim.holds).map(({ variable }) => variable);
  if (others.length) sentences.push(`The verdict is not the same for ${listOf(others)}.`);
  return sentences;
}

function reasonFor(claim: TwoPhaseClaim, meanTracts: MeanTracts, replicates: number): string {
  const added =
    `subsampling by strata adds ${formatNumber(claim.twoPhaseAddedVariance, 3)} to the variance, ` +
    `and subsampling by segments ${formatNumber(claim.twoStageAddedVariance, 3)}`;
  if (claim.holds === true) return `The strata set tracts apart better than the segments do: ${added}.`;
  if (claim.holds === false)
    return `At this allocation the segments set tracts apart better than the strata do: ${added}.`;
  if (!areComparable(meanTracts)) {
    return "Two-stage sampling needs a tract in every segment, so a fair test needs a larger subsample.";
  }
  if (!claim.monteCarloError) return `The designs are equal: ${added}.`;
  return `The designs are too close for ${countOf(replicates, "replicate")} to tell apart: ${added}.`;
}
