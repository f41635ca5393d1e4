import { AreaframeError, countOf, listOf, quote, suggestNames, type Warn } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import {
  allocate,
  collapseLoneStrata,
  loneStrata,
  membersOf,
  type SampledStrata,
} from "@areaframe/core/stratified";
import { joinIdentifiers, type Labels, type Table } from "@areaframe/tables";
import type { SampleSize } from "./design-options.ts";

/** The name of the one stratum of a table that has no stratum column. */
export const onlyStratum = "all";

/** A table's rows by stratum. */
export interface TableStrata extends Labels {
  /** The table's name, for messages. */
  file: string;
  /** The rows of each stratum, and how many they are. */
  members: Int32Array[];
  sizes: number[];
}

/** Without a column, all rows are in one stratum. */
export function strataOf(table: Table, column: string | undefined): TableStrata {
  const file = table.name;
  if (table.rowCount === 0) throw new AreaframeError("input", `${file} has no rows.`, { file });
  const { names, codes } =
    column === undefined
      ? { names: [onlyStratum], codes: new Int32Array(table.rowCount) }
      : table.labels(column);
  const members = membersOf(codes, names.length);
  return { file, names, codes, members, sizes: members.map((rows) => rows.length) };
}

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
  if (!isTotal(n)) return givenSizes(typeof n === "string" ? parsePairs(n) : Object.entries(n), strata, warn);
  const total = wholeNumber(n, "");
  if (total > sum(sizes)) {
    throw refusal(`is ${total}, but ${file} has only ${countOf(sum(sizes), "unit")}. Ask for fewer.`);
  }
  if (total < names.length) {
    const found = countOf(names.length, "stratum", "strata");
    throw refusal(
      `is ${total}, but ${file} has ${found}, and each needs a unit. Ask for two a stratum or more.`,
    );
  }
  return allocate(total, sizes, deviations);
}

function refusal(problem: string): AreaframeError {
  return new AreaframeError("usage", `--n ${problem}`, { option: "n" });
}

function wholeNumber(value: unknown, where: string): number {
  if (/^\s*\d+\s*$/.test(String(value)) && Number(value) >= 1) return Number(value);
  throw refusal(`cannot be ${quote(value)}${where}. Give a whole number of at least 1, in digits alone.`);
}

/** Only a comma that follows a size ends a pair, so a stratum's name may hold commas. */
function parsePairs(text: string): [string, string][] {
  return text.split(/(?<==\s*[\d.+-]+\s*),/).map((pair) => {
    const at = pair.lastIndexOf("=");
    if (at < 0) throw refusal(`has ${quote(pair)} where STRATUM=SIZE belongs. Write it as in 11=45,12=35.`);
    return [pair.slice(0, at).trim(), pair.slice(at + 1)];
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
      throw refusal(`names stratum ${quote(name)}, which ${file} lacks. ${suggestNames(name, names)}`);
    if (counts[stratum]) throw refusal(`names stratum ${quote(name)} twice. Give it once.`);
    counts[stratum] = wholeNumber(value, ` for stratum ${quote(name)}`);
    if (counts[stratum] > sizes[stratum]) {
      const has = countOf(sizes[stratum], "unit");
      throw refusal(
        `asks for ${counts[stratum]} in stratum ${quote(name)}, which has ${has} in ${file}. Ask for fewer.`,
      );
    }
  }
  const absent = names.filter((_, stratum) => counts[stratum] === 0);
  if (absent.length)
    throw refusal(`gives no size for ${strataNamed(absent)} of ${file}. Give one for each stratum.`);
  return counts;
}

/** `stratum "a"`, or `strata "a" and "b"`. */
export function strataNamed(names: readonly string[]): string {
  return `${names.length === 1 ? "stratum" : "strata"} ${listOf(names)}`;
}

/**
 * The groups of strata within which variances are estimated: each stratum alone, unless one has a single sampled
 * unit and is not taken whole. That is an error, or with `--collapse-strata` a warning that names the groups.
 */
export function varianceGroups(
  strata: SampledStrata & { file: string },
  collapse: boolean,
  warn: Warn,
): number[][] {
  const { file, names, sampleSizes } = strata;
  const lone = loneStrata(strata).map((stratum) => names[stratum]);
  if (lone.length === 0) return names.map((_, stratum) => [stratum]);
  const groups = collapseLoneStrata(strata);
  const joined = groups.filter((group) => group.length > 1);
  if (!collapse || joined.length === 0) {
    const each = lone.length === 1 ? "has" : "each have";
    const remedy = joined.length
      ? "Sample another, or join such strata to their neighbours with --collapse-strata."
      : "Sample another: there is no partly sampled stratum for --collapse-strata to join it to.";
    const message = `${file}: ${strataNamed(lone)} ${each} one sampled unit, which gives no variance. ${remedy}`;
    throw new AreaframeError("input", message, { file, value: lone[0] });
  }
  const shown = joined.slice(0, 10).map((group) => {
    const units = countOf(sum(group.map((stratum) => sampleSizes[stratum])), "sampled unit");
    return `${listOf(group.map((stratum) => names[stratum]))} (${units})`;
  });
  const more =
    joined.length > shown.length ? `; and ${countOf(joined.length - shown.length, "more group")}` : "";
  warn(
    "strata-collapsed",
    `Strata with one sampled unit were joined to a neighbour: ${shown.join("; ")}${more}.`,
  );
  return groups;
}
