import { countOf, listOf, quote, type Warn } from "@areaframe/base";
import { formStrata, type PlannedStratum, type PsuPart, type PsuStratum } from "@areaframe/core/pps";
import { usageError } from "../../framework/usage.ts";

export interface Forming {
  /** The PSU column, for messages. */
  psu: string;
  count: number;
  item: Float64Array;
  sizes: Float64Array;
}

/** `formStrata`, with a word where the count cannot be met. */
export function formCheckedStrata(
  majors: PsuStratum[],
  { psu, count, item, sizes }: Forming,
  warn: Warn,
): PsuStratum[] {
  if (count < majors.length) {
    const found = countOf(majors.length, "major stratum", "major strata");
    throw usageError("stratumCount", `is ${count}, but --stratum has ${found}. Ask for at least as many.`);
  }
  const formed = formStrata(majors, count, item, sizes);
  if (formed.length < count) {
    const found = `${quote(psu)} has only ${countOf(formed.length, "PSU")}`;
    warn(
      "fewer-strata",
      `--stratum-count is ${count}, but ${found}, so each is a stratum and is sure to be drawn.`,
    );
  }
  return formed;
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
