/** `--at-most`: what the user knows of the strata in which no point found a class. */
import { type EstimateRow, listOf, quote, suggestNames, type Warn } from "@areaframe/base";
import { type Caps, shareOf } from "@areaframe/core/map-accuracy";
import { usageError } from "../framework/usage.ts";
import { classesNamed } from "../land/classes.ts";
import { isNumeral, pairsOf } from "../shared/pairs.ts";
import { percentText } from "../shared/wording.ts";
import type { AssessedMap } from "./assess.ts";
import type { EstimateOptions } from "./options.ts";
import type { MapAccuracyDetails, MapAccuracyRow } from "./results.ts";

function classOf(name: string, { classes, classNames }: AssessedMap): string {
  const named = classes.includes(name)
    ? [name]
    : [classNames, new Map(classes.map((own) => [own, own]))].flatMap((legend) => classesNamed(name, legend));
  const found = [...new Set(named)].filter((own) => classes.includes(own));
  if (found.length === 1) return found[0];
  const problem = found.length
    ? `which may mean ${listOf(found)}. Give its code, or merge them with --classes.`
    : `which is no class. ${suggestNames(name, [...classes, ...classNames.values()])}`;
  throw usageError("atMost", `names ${quote(name)}, ${problem}`);
}

export function capsOf(assessed: AssessedMap, { atMost = {}, interval }: EstimateOptions): Caps {
  const { classes, sample, design } = assessed;
  const caps = new Map<string, { share: number; strata: Set<number> }>();
  for (const [name, value] of pairsOf(atMost, ([own, share]) => own !== undefined && isNumeral(share))) {
    const share = value === "" ? Number.NaN : Number(value);
    if (!name || !(share >= 0 && share <= 1))
      throw usageError(
        "atMost",
        `cannot be ${quote(name ? `${name}=${value}` : value)}. Give a class and a share from 0 to 1, such as loss=0.001.`,
      );
    if (interval === "textbook")
      throw usageError(
        "atMost",
        "has no use with --interval textbook, which allows for nothing hidden. Leave one out.",
      );
    const code = classOf(name, assessed);
    if (caps.has(code)) throw usageError("atMost", `gives ${quote(name)} two shares. Keep one.`);
    const k = classes.indexOf(code);
    const strata = new Set(design.groups.flatMap((group) => group.strata));
    for (const { stratum, labels, dated = [labels] } of sample.cells)
      if (dated.some((own) => shareOf({ labels: own }, k) > 0)) strata.delete(stratum);
    caps.set(code, { share, strata });
  }
  return caps;
}

/** The row with the limits that hold if the declaration does, where those are narrower. */
export function withAssumedLimits(row: MapAccuracyRow, assumed: EstimateRow): MapAccuracyRow {
  const { lower, upper } = row;
  if (lower === null || assumed.lower === null || assumed.upper === null) return row;
  const slack = 1e-4 * (assumed.upper - assumed.lower);
  const [isRaised, isLowered] = [assumed.lower > lower + slack, assumed.upper < (upper ?? Infinity) - slack];
  if (!isRaised && !isLowered) return row;
  return {
    ...row,
    lower: isRaised ? assumed.lower : lower,
    upper: isLowered ? assumed.upper : upper,
    flags: [
      ...row.flags.filter((flag) => flag !== "may-be-hidden" && flag !== "unbounded-ratio"),
      "limit-assumed",
    ],
    withoutAtMost: { lower, upper },
  };
}

export function describeCaps(caps: Caps, { strata }: AssessedMap): NonNullable<MapAccuracyDetails["atMost"]> {
  return Array.from(caps, ([name, own]) => ({
    class: name,
    share: own.share,
    strata: [...own.strata].map((h) => strata[h]),
  }));
}

export function warnOfAssumption(
  declared: MapAccuracyDetails["atMost"] = [],
  rows: readonly MapAccuracyRow[],
  warn: Warn,
): void {
  if (declared.length === 0) return;
  const each = declared
    .map((own) => `${quote(own.class)} covers at most ${percentText(own.share)}`)
    .join(" and ");
  warn(
    "limit-assumed",
    rows.some(({ withoutAtMost }) => withoutAtMost)
      ? `Some limits rest on your assumption that ${each} of each stratum where no point found it. The sample cannot check that, and if it is false they fail. State it beside the figures: withoutAtMost has the limits without it.`
      : `--at-most changed no limit. Where no point found the class, the sample itself allows no more than that ${each}.`,
  );
}
