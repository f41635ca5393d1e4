import { countOf, quote, suggestNames, type Warn } from "@areaframe/base";
import { allocate } from "@areaframe/core/sampling";
import { sum } from "@areaframe/core/statistics";
import { joinIdentifiers } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import type { SampleSize } from "./options.ts";
import { isNumeral, pairsOf } from "./pairs.ts";
import { strataNamed } from "./strata.ts";

/** Strata to be sampled. With `deviations` a total is shared by Neyman's rule, and otherwise in proportion. */
export interface StrataToSample {
  file: string;
  names: readonly string[];
  sizes: ArrayLike<number>;
  deviations?: ArrayLike<number>;
}

/** Whether `--n` is one total, to be allocated, rather than a number for each stratum. */
export function isTotal(n: SampleSize): boolean {
  return typeof n === "number" || (typeof n === "string" && !n.includes("="));
}

/** The units to sample in each stratum, from `--n`: at least one, and no more than the stratum has. */
export function resolveSampleSizes(n: SampleSize, strata: StrataToSample, warn: Warn): number[] {
  const { file, names, sizes, deviations } = strata;
  if (!isTotal(n)) return givenSizes(namedSizes(n), strata, warn);
  const total = wholeNumber(n, "");
  if (total > sum(sizes)) {
    throw usageError("n", `is ${total}, but ${file} has only ${countOf(sum(sizes), "unit")}. Ask for fewer.`);
  }
  if (total < names.length) {
    const found = countOf(names.length, "stratum", "strata");
    throw usageError(
      "n",
      `is ${total}, but ${file} has ${found}, and each needs a unit. Ask for two a stratum or more.`,
    );
  }
  return allocate(total, sizes, deviations);
}

function wholeNumber(value: unknown, where: string): number {
  if (/^\s*\d+\s*$/.test(String(value)) && Number(value) >= 1) return Number(value);
  throw usageError(
    "n",
    `cannot be ${quote(value)}${where}. Give a whole number of at least 1, in digits alone.`,
  );
}

function namedSizes(n: SampleSize): [string, string][] {
  return pairsOf(n, ([name, size]) => name !== undefined && isNumeral(size)).map(([name, size]) => {
    if (name !== undefined) return [name, size];
    throw usageError("n", `has ${quote(size)} where STRATUM=SIZE belongs. Write it as in 11=45,12=35.`);
  });
}

function givenSizes(
  pairs: [string, unknown][],
  { file, names, sizes }: StrataToSample,
  warn: Warn,
): number[] {
  const given = [...new Set(pairs.map(([name]) => name))];
  const { indices } = joinIdentifiers({ file: "--n", names: given }, { file, names }, warn);
  const strata = new Map(given.map((name, i) => [name, indices[i]]));
  const counts = names.map(() => 0);
  for (const [name, value] of pairs) {
    const stratum = strata.get(name) ?? -1;
    if (stratum < 0)
      throw usageError(
        "n",
        `names stratum ${quote(name)}, which ${file} lacks. ${suggestNames(name, names)}`,
      );
    if (counts[stratum]) throw usageError("n", `names stratum ${quote(name)} twice. Give it once.`);
    counts[stratum] = wholeNumber(value, ` for stratum ${quote(name)}`);
    if (counts[stratum] > sizes[stratum]) {
      const has = countOf(sizes[stratum], "unit");
      throw usageError(
        "n",
        `asks for ${counts[stratum]} in stratum ${quote(name)}, which has ${has} in ${file}. Ask for fewer.`,
      );
    }
  }
  const absent = names.filter((_, stratum) => counts[stratum] === 0);
  if (absent.length)
    throw usageError("n", `gives no size for ${strataNamed(absent)} of ${file}. Give one for each stratum.`);
  return counts;
}
