/** The table of the design's estimators, and the rule of which leads. */
import type { TwoPhaseSample } from "./sample.ts";
import { expansionTotal, firstPhaseTotal, ratioTotal, type TwoPhaseEstimate } from "./totals.ts";

export interface TwoPhaseEntry {
  /** `x` is all zeros if there is none. */
  total(sample: TwoPhaseSample, values: Float64Array, x: Float64Array): TwoPhaseEstimate;
  /** Whose total it estimates: each y's, or that of x. */
  of: "y" | "x";
  needs: "nothing" | "x";
  /** `estimate` leads with the lowest. */
  preference: number;
}

function unsubsampledTotal(sample: TwoPhaseSample, values: Float64Array): TwoPhaseEstimate {
  return { ...firstPhaseTotal(sample, values), subsamplingVariance: 0 };
}

/** In the order of a variable's rows. */
export const twoPhaseEstimators = {
  expansion: { total: expansionTotal, of: "y", needs: "nothing", preference: 2 },
  ratio: { total: ratioTotal, of: "y", needs: "x", preference: 1 },
  "first-phase": { total: unsubsampledTotal, of: "x", needs: "x", preference: 3 },
} satisfies Record<string, TwoPhaseEntry>;

export type TwoPhaseEstimator = keyof typeof twoPhaseEstimators;

/** An estimator's totals: one for each y, or the one of x. */
export interface TwoPhaseAnswer {
  estimator: TwoPhaseEstimator;
  totals: TwoPhaseEstimate[];
}

/** The estimators of y share the first phase's variance, so the better is that which subsampling harms less. */
export function improvesOn(expansion: TwoPhaseAnswer, { estimator, totals }: TwoPhaseAnswer): boolean {
  return (
    twoPhaseEstimators[estimator].of === "y" &&
    totals.every((total, i) => total.subsamplingVariance < expansion.totals[i].subsamplingVariance)
  );
}

/** The most preferred, whatever the sample holds. */
export function leadingAnswer<Answer extends { estimator: TwoPhaseEstimator }>(
  answers: readonly Answer[],
): Answer {
  const preferenceOf = ({ estimator }: Answer): number => twoPhaseEstimators[estimator].preference;
  return answers.toSorted((a, b) => preferenceOf(a) - preferenceOf(b))[0];
}
