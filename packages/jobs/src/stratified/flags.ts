import { quote, type Warn } from "@areaframe/base";
import { evaluateFlags } from "@areaframe/core/simulation";
import { estimateFlags } from "@areaframe/core/statistics";
import { clustersForInterval } from "@areaframe/core/stratified";
import { derivedFlags } from "../shared/derived/flags.ts";
import { skewFlags } from "../shared/skewed-rows.ts";
import { xTotalFlags } from "../shared/x-total.ts";

export const flagsOfEstimate: Record<string, string> = {
  ...estimateFlags,
  "collapsed-strata": "Strata with one sampled unit share a neighbour's variance, so the error is rough.",
  "small-sample":
    "With under 30 units, or under 10 in a stratum for a separate estimator, the error may be too low.",
  "expansion-in-some-strata":
    "Strata whose sample gives no ratio or slope of their own use the expansion estimate.",
  "no-coefficient": "The sampled auxiliary adds up to zero or does not vary, so there is no ratio or slope.",
  "no-variance": "The sample is too small to leave a residual, so there is no error.",
  ...skewFlags,
  "few-clusters": `Under ${clustersForInterval} independently drawn units or clusters fall here, so the error is rough and the interval may miss.`,
  "label-not-found": "No sampled row here has this label. It may still occur: go by the upper limit.",
  "negative-weights": "Calibration made some weights negative, so this estimate is unstable.",
  "extreme-weights":
    "Some weights became over three times, or under a third of, what they were, so the error may be too low.",
  "thin-post-strata":
    "Some post-strata have too few sampled units to show their spread, so the error may be too low.",
  "sizes-mismatch":
    "The known sizes are far from what the weights add up to, and this estimate rests on one of the two.",
  "totals-not-met":
    "An auxiliary follows from the others in the sample but not in the known totals, so its total is not met.",
  ...xTotalFlags,
  ...derivedFlags,
};

export const flagsOfEvaluate: Record<string, string> = {
  ...evaluateFlags,
  "approximation-poor":
    "The large-sample formula misses the MSE over samples, so these figures are from the samples.",
  "target-size-optimistic":
    "The size for the target CV rests on a large-sample formula that may not hold: try it as --n.",
  "no-target-size":
    "There is no size for a target CV, which needs simple selection, a formula and a true total other than zero.",
};

export function warnOfAllocationByItem(variable: string, warn: Warn): void {
  const message = `Without --x, Neyman allocation follows ${quote(variable)} itself: a best case, which a real survey cannot reach.`;
  warn("allocated-by-item", message);
}
