import { countOf, listOf, quote, type Warn } from "@areaframe/base";
import type { PlannedStratum, PsuPart, PsuStratum } from "@areaframe/core/pps";
import { evaluateFlags } from "@areaframe/core/simulation";
import { estimateFlags } from "@areaframe/core/statistics";
import { skewFlags } from "../shared/skewed-rows.ts";
import { xTotalFlags } from "../shared/x-total.ts";

export const estimatePpsFlags = {
  ...estimateFlags,
  ...skewFlags,
  ...xTotalFlags,
  "conservative-variance":
    "The variance comes from collapsed strata. It includes their real differences, so it tends to be too high.",
  "estimated-size": "The mean is over the sum of the weights, as no --population-size was given.",
  "excludes-bias": "Area sub-stratification is biased, and this error leaves the bias out.",
  "missing-values":
    "Rows with missing values were dropped, and are assumed to be like those of the same PSU, sub-stratum and weight.",
  "rows-left-out": "Rows that lack a stratum, PSU or weight were dropped, and the total leaves them out.",
  "no-coefficient": "The sampled auxiliary adds up to zero or does not vary, so there is no ratio or slope.",
  "no-variance": "There are too few strata to compare, so there is no error.",
};

export const evaluatePpsFlags = {
  ...evaluateFlags,
  "between-only": "This is the error between PSUs alone. Subsampling adds to it: see --segment and --rate.",
  "fractional-take":
    "Some PSUs' share of segments is not a whole number; the variance leaves out its rounding.",
  "known-slope": "The slope is taken as known. A sample has to estimate it, which adds to the error.",
  "no-coefficient": "The auxiliary adds up to zero, so there is no ratio.",
  "simulation-differs":
    "Simulated draws and estimates have an MSE over 10% away from this one: see simulatedMse.",
};

export function warnOfFewerStrata(psuColumn: string, asked: number, formed: number, warn: Warn): void {
  if (formed >= asked) return;
  const found = `${quote(psuColumn)} has only ${countOf(formed, "PSU")}`;
  warn(
    "fewer-strata",
    `--stratum-count is ${asked}, but ${found}, so each is a stratum and is sure to be drawn.`,
  );
}

/** `outer` is the PSU column within which the names repeat, if it is not the strata. */
export function warnOfRepeatedNames(
  { file, column, outer, names }: { file: string; column: string; outer?: string; names: string[] },
  warn: Warn,
): void {
  warn(
    "psu-names-repeat",
    `${file}: ${listOf(names, 3)} in ${quote(column)} can be found in more than one ` +
      `${outer === undefined ? "stratum" : quote(outer)}. Each counts as a PSU of its own, but rows that share a name within one are a single PSU.`,
  );
}

export function warnOfMerging(
  { found, merged }: { found: PsuStratum[]; merged: PsuStratum[] },
  minimum: number,
  column: string,
  warn: Warn,
): void {
  const [before, after] = [found, merged].map((all) => all.flatMap(({ psus }) => psus).length);
  if (after < before) {
    const change = `${countOf(before, "PSU")} of ${quote(column)} became ${countOf(after, "PSU")}`;
    warn(
      "psus-merged",
      `${change}, as those under a size of ${minimum} were merged with a neighbour in the frame.`,
    );
  }
  const small = merged.filter(({ psus }) => psus[0].size < minimum).map(({ name }) => name);
  if (small.length) warn("psus-under-minimum", `All of stratum ${listOf(small)} is smaller than --min-size.`);
}

/** Names the PSUs in which the design cannot be followed to the letter. `item` is the sub-stratifying column. */
export function warnOfDepartures(
  strata: PlannedStratum[],
  psuColumn: string,
  item: string | null,
  warn: Warn,
): void {
  const psus = strata.flatMap((stratum) => stratum.psus);
  const report = (code: string, applies: (part: PsuPart) => boolean, problem: string): void => {
    const names = psus.filter(({ parts }) => parts.some(applies)).map(({ name }) => name);
    if (names.length)
      warn(
        code,
        `In ${countOf(names.length, "PSU")} of ${quote(psuColumn)} (${listOf(names, 3)}), ${problem}`,
      );
  };
  const where = item === null ? "" : ` in a sub-stratum of ${quote(item)}`;
  report(
    "rate-above-one",
    ({ bound }) => bound === "all",
    `the subsampling rate${where} is above 1. All segments there are taken, and weigh more than 1 / --rate.`,
  );
  report(
    "rate-below-one-segment",
    ({ bound }) => bound === "one",
    `the subsampling rate${where} gives less than one segment. One is taken, and weighs less than 1 / --rate.`,
  );
  if (item === null) return;
  report(
    "substratum-lacking",
    ({ substratum }) => substratum === null,
    `one of the two sub-strata of ${quote(item)} is lacking. Such a PSU is weighted as if there were none.`,
  );
}
