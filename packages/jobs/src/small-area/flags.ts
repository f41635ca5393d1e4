import { countOf, formatToError, listOf, quote, type Warn } from "@areaframe/base";
import { evaluateFlags } from "@areaframe/core/simulation";
import type { NestedErrorModel, Tabulation } from "@areaframe/core/small-area";
import { mostModelStrata, strataWithoutAny } from "@areaframe/core/small-area";
import type { Estimate } from "@areaframe/core/statistics";
import { estimateFlags, sumBy } from "@areaframe/core/statistics";
import { benchmarkFlags } from "../shared/benchmark.ts";
import { strataNamed } from "../shared/strata.ts";
import { subtotalsAmong, warnOfSubtotals } from "../shared/subtotals.ts";
import { xTotalFlags } from "../shared/x-total.ts";
import { landLimitFlags } from "./land-limit.ts";
import { type AreaSample, nameOf, type Survey } from "./survey.ts";

export const smallAreaFlags: Record<string, string> = {
  ...estimateFlags,
  ...xTotalFlags,
  unsampled: "No segment was sampled here: there is no direct estimate, and the others rest on other areas.",
  "mostly-unsampled":
    "Over half of this figure lies in strata in which the area has no sampled segment, so it rests mostly on other areas.",
  "empty-area": "The frame gives this area no segments, so its total is zero and it has no mean.",
  "excludes-bias": "The error leaves out this estimator's bias, so the interval may be far too narrow.",
  "conservative-variance": "This variance overstates the error, so the interval is wider than it need be.",
  extrapolated: "Over a tenth of the area has a mapped mean outside the range of its stratum's sample.",
  "partly-unseen":
    "Over a tenth is under cloud or off the map, and counts as its stratum's mapped share. The error allows for that roughly, unless the interval is the textbook's.",
  oversampled: "Part of the area has more sampled segments than its size, which is not a whole number.",
  "collapsed-strata": "A stratum here has one sampled segment, and its variance is borrowed from another.",
  "stratum-unsampled":
    "It depends on a stratum with no sample, for which only a borrowed line gives an estimate.",
  "synthetic-stratum": "In a stratum where the auxiliary is zero or the same in every area, it was not used.",
  "no-within-variance": "No area has two segments in one of the strata, so the 1978 variance is undefined.",
  "no-variance": "A stratum has too few segments to show the spread about its line, so there is no variance.",
  "auxiliary-dropped":
    "An auxiliary that is constant in the sample, or follows from the others, was left out.",
  "not-fitted": `The model needs sampled areas that differ within a stratum, an area with several segments, and at most ${mostModelStrata} strata.`,
  "no-area-effect":
    "The variance between areas was estimated as zero, so the error may be too small: use hierarchical.",
  "model-strays":
    "It is far from the estimate of hierarchical, which assumes less, so its interval may not hold.",
  "uneven-errors":
    "This land errs over twice as much as the sample does on average, which this interval ignores. Use hierarchical.",
  "perfect-fit": "The model fits every sampled segment exactly, so the sample shows no error.",
  ...benchmarkFlags,
  ...landLimitFlags,
};

export const evaluationFlags: Record<string, string> = {
  ...evaluateFlags,
  "low-coverage": "The intervals hold the truth clearly less often than they claim.",
};

export function warnOfOutliers(variable: string, outliers: number[], sample: AreaSample, warn: Warn): void {
  if (outliers.length === 0) return;
  const named = outliers.slice(0, 5).map((segment) => nameOf(sample, segment));
  const more = outliers.length > named.length ? ` and ${outliers.length - named.length} more` : "";
  warn(
    "outliers",
    `${sample.file}: ${quote(variable)} is far from what the map predicts in ${countOf(outliers.length, "segment")} (${named.join(", ")}${more}). Nothing was left out; check the reports.`,
  );
}

export function warnOfDroppedAuxiliaries(model: NestedErrorModel, sample: AreaSample, warn: Warn): void {
  const kept = model.kept.subarray(model.kept.length - sample.x.length);
  const dropped = sample.x.flatMap(({ name }, j) => (kept[j] ? [] : name));
  if (dropped.length === 0) return;
  warn(
    "auxiliary-dropped",
    `The model leaves out ${listOf(dropped)}: constant within the strata of ${sample.file}, or implied by the other auxiliaries. The 1978 estimators use the auxiliaries as given.`,
  );
}

export function warnOfAbsence(variable: string, table: Tabulation, survey: Survey, warn: Warn): void {
  const absent = strataWithoutAny(table).map((h) => survey.strata[h]);
  if (absent.length === 0) return;
  const where = absent.length === survey.strata.length ? "" : ` of ${strataNamed(absent)}`;
  warn(
    "never-observed",
    `${quote(variable)} is zero in every sampled segment${where}. That does not show that there is none, and the errors cannot allow for what the sample missed.`,
  );
}

/** No segment is ever sampled in a subtotal, so an area with a sample is none. */
export function warnOfSubtotalAreas({ frame, areas, cell }: Survey, file: string, warn: Warn): void {
  const sampled = new Set(cell.map((own) => frame.area[own]));
  const amounts = sumBy(frame.area, areas.length, (own) => frame.size[own] * frame.means[0][own]);
  const suspects = subtotalsAmong(frame.areaSize.subarray(0, areas.length), amounts).filter(
    (k) => !sampled.has(k),
  );
  warnOfSubtotals(
    file,
    suspects.map((k) => `area ${quote(areas[k])}`),
    warn,
  );
}

export function warnOfUnseenAreas({ areas, unseenShare }: Survey, warn: Warn): void {
  const unseen = areas.filter((_, k) => (unseenShare?.[k] ?? 0) > 0.5);
  if (unseen.length === 0) return;
  warn(
    "mostly-unseen",
    `More than half of ${unseen.length > 1 ? "each of " : ""}${listOf(unseen, 20)} is under cloud or off the map. The estimates there rest mostly on what the map shows elsewhere, and their errors allow for that only roughly.`,
    unseen,
  );
}

export function warnOfUnfitted(variable: string, recommended: string, warn: Warn): void {
  const instead = recommended === "eblup" ? "" : ` Use ${recommended} instead.`;
  warn(
    "not-fitted",
    `eblup cannot be fitted to ${quote(variable)}. ${smallAreaFlags["not-fitted"]}${instead}`,
  );
}

/** Normal errors have a kurtosis of 3, and a main crop's up to about 10. */
const longTails = 12;

export function warnOfLongTails(variable: string, kurtosis: number, warn: Warn): void {
  if (!(kurtosis > longTails)) return;
  warn(
    "long-tails",
    `A few segments hold most of the error in ${quote(variable)}, as with a rare crop. The intervals were widened for that, but hold less surely, and the figure of an area or district with far more of it than the map shows is too low. survey-regression has less of that bias.`,
  );
}

export function warnOfStrays(
  variable: string,
  estimator: string,
  {
    region,
    designBased,
    rows,
    isAsked,
  }: { region?: Estimate; designBased: Estimate; rows: number; isAsked: boolean },
  warn: Warn,
): void {
  const se = Math.sqrt(designBased.variance);
  const sign = region
    ? `it gives the region ${formatToError(region.estimate, se)}, and its interval leaves out the design-based total, ${formatToError(designBased.estimate, se)}`
    : `in ${countOf(rows, "row")} it is too far from hierarchical for its intervals to hold`;
  const misfit = `does not fit ${quote(variable)}: ${sign}.`;
  const message = isAsked
    ? `${estimator} ${misfit} Use hierarchical.`
    : `The recommended estimates are not affected, but one of the other estimators, ${estimator}, ${misfit} Do not use its rows.`;
  warn("model-strays", message);
}

export function warnOfUnevenErrors(variable: string, estimator: string, rows: number, warn: Warn): void {
  warn(
    "uneven-errors",
    `${estimator} takes every segment's error in ${quote(variable)} to be alike, but the land of ${countOf(rows, "row")} errs over twice as much as the sample. Those intervals are too narrow: use hierarchical.`,
  );
}
