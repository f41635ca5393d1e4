import { countOf, type EstimateRow, formatNumber, quote, type Warn } from "@areaframe/base";
import { evaluateFlags } from "@areaframe/core/simulation";
import { estimateFlags, sum } from "@areaframe/core/statistics";
import type { MeanTracts, TwoPhasePlan } from "@areaframe/core/two-phase";
import { warnOfFewClusters } from "../shared/few-clusters.ts";
import { skewFlags } from "../shared/skewed-rows.ts";

export const flagsOfEstimate: Record<string, string> = {
  ...estimateFlags,
  ...skewFlags,
  "collapsed-strata":
    "Strata with one sampled unit were joined to others, so the error tends to be overstated.",
  unsampled: "No tract of this area was subsampled, so it has no estimate.",
  "few-clusters": "Few segments or points of the subsample fall here, so the interval may miss.",
  "label-not-found": "No subsampled tract here has this label. It may still occur: go by the upper limit.",
  "no-coefficient": "The subsampled auxiliary adds up to zero, so there is no ratio.",
  "rows-left-out": "Tracts that lack a segment, stratum or x were dropped, and the total leaves them out.",
  "missing-values":
    "Some subsampled tracts had no value, and are assumed to be like the rest of their strata.",
};

export const flagsOfEvaluate: Record<string, string> = {
  ...evaluateFlags,
  "more-tracts":
    "This design needs a tract in every segment, so it visits more tracts than two-phase sampling.",
};

export function warnOfLostTracts(file: string, lost: number, warn: Warn): void {
  warn(
    "rows-dropped",
    `${file}: ${countOf(lost, "subsampled tract")} with missing values dropped from the subsample. ` +
      "They still count in the first phase, and the other tracts of their strata stand for them.",
  );
}

export function warnOfUnmarkedValues(file: string, column: string, unused: number, warn: Warn): void {
  warn(
    "unmarked-values",
    `${file}: the values of ${countOf(unused, "tract")} that ${quote(column)} does not mark as ` +
      "subsampled were not used.",
  );
}

export function warnOfNotAvailable(file: string, column: string, warn: Warn): void {
  warn(
    "missing-read-as-empty",
    `${file}: NA in ${quote(column)} was taken to mean that a tract was not subsampled.`,
  );
}

export function warnOfAllSubsampled(file: string, warn: Warn): void {
  warn(
    "all-subsampled",
    `Every tract of ${file} is subsampled. If it lists only the tracts visited, the totals are too low: list every tract of the first phase, with --y empty for those not visited.`,
  );
}

export function warnOfRateAboveOne(rate: number, warn: Warn): void {
  warn("rate-above-one", `--rate ${rate} is above 1, so every tract is taken. A fifth is 0.2.`);
}

/** Warns if the first phase often finds fewer tracts than `--n` asks for. */
export function warnOfShortStrata({ subsampling }: TwoPhasePlan, meanTracts: MeanTracts, warn: Warn): void {
  if ("sizes" in subsampling && meanTracts.twoPhase < 0.95 * sum(subsampling.sizes)) {
    warn(
      "rate-above-one",
      `--n asks for more tracts in some strata than the first phase finds. All of those are taken, which makes ` +
        `${formatNumber(meanTracts.twoPhase, 3)} tracts on average and not ${sum(subsampling.sizes)}.`,
    );
  }
}

export function warnOfThinAreas(rows: readonly EstimateRow[], warn: Warn): void {
  const thin = rows.filter(({ flags }) => flags.includes("few-clusters") || flags.includes("unsampled"));
  warnOfFewClusters(thin, "segments or points of the subsample", warn);
}
