/** The warnings of `estimate stratified`. */

import {
  countOf,
  type EstimateRow,
  formatNumber,
  listOf,
  qualifiersOf,
  quote,
  type Warn,
} from "@areaframe/base";
import type { SampledStrata } from "@areaframe/core/sampling";
import { sum, sumBy } from "@areaframe/core/statistics";
import type { WeightChanges } from "@areaframe/core/stratified";
import type { Table } from "@areaframe/tables";
import { warnOfFewClusters } from "../shared/few-clusters.ts";
import { warnOfIgnoredDesign } from "../shared/ignored-design.ts";
import { warnOfSkew } from "../shared/skewed-rows.ts";
import { strataNamed } from "../shared/strata.ts";
import { postStrataNamed } from "./match-strata.ts";
import type { EstimateOptions } from "./options.ts";

const domainName = /(^|[^a-z])(domain|district|county|region|province|zone|area)(id|name|code)?([^a-z]|$)/i;

/** The value of a column that has but one. The job does not use the column, so its faults must not stop it. */
function onlyValueOf(table: Table, column: string): string | undefined {
  const ends = table.select([0, table.rowCount >> 1, table.rowCount - 1]);
  try {
    if (ends.optionalLabels(column).names.length !== 1) return undefined;
    const { names } = table.optionalLabels(column);
    return names.length === 1 ? names[0] : undefined;
  } catch {
    return undefined;
  }
}

/** Warns of columns which suggest another design than the options give, or rows picked out of a larger sample. */
export function warnOfUnusedColumns(
  sample: Table,
  { used: needed, strata, hasSizes }: { used: string[]; strata: Int32Array; hasSizes: boolean },
  { stratum, weight, cluster, area }: EstimateOptions,
  warn: Warn,
): void {
  const used = [...needed, weight];
  const remedy = (flag: string, given?: string): ((column: string) => string) | undefined =>
    given ? undefined : (column) => `If so, add ${flag} ${column}.`;
  const remedies = {
    strata: remedy("--stratum", stratum),
    weights: remedy("--weight", weight),
    clusters: remedy("--cluster", cluster),
    ids: remedy("--cluster", cluster),
    quotas:
      cluster || weight
        ? undefined
        : (column: string) => `If so, give --stratum ${stratum ? `${quote(stratum)},` : ""}${column}.`,
    counts: weight ? undefined : () => "Give each unit a row of its own.",
  };
  warnOfIgnoredDesign(sample, { used, strata, remedies }, warn);
  if (hasSizes || area) return;
  for (const column of sample.columnNames.filter((name) => domainName.test(name) && !used.includes(name))) {
    const value = onlyValueOf(sample, column);
    // A plain "area" that is a number is the size of a plot.
    if (value === undefined || (/area/i.test(column) && /^[\d.,]+$/.test(value))) continue;
    warn(
      "sample-filtered",
      `Every row of ${sample.name} has ${quote(value)} in column ${quote(column)}. If they were picked out of strata that reach further, the errors are too small: give the whole sample, with --area ${quote(column)}.`,
    );
    return;
  }
}

export function warnOfBrokenWeights(
  file: string,
  incomplete: readonly string[],
  areAreas: boolean,
  warn: Warn,
): void {
  const message =
    `${file}: the weights do not add up to a whole number of units in ${strataNamed(incomplete)}. If rows ` +
    "were removed, the totals are too low: put them back with empty values, and use --drop-missing.";
  const taken = " The weights were taken as areas, with no finite-population factor: --sizes settles that.";
  warn("weights-not-whole", areAreas ? message + taken : message);
}

export function warnOfUnusedWeights(
  file: string,
  source: string,
  strata: string[] | undefined,
  warn: Warn,
): void {
  const where = strata ? ` in ${strataNamed(strata)}` : "";
  const message = `The weights of ${file} do not add up to the size that ${source} gives${where}. The estimates follow ${source}: check that both count the same units.`;
  warn("sizes-mismatch", message);
}

export function warnOfOtherSize(estimator: string, weighed: number, known: number, warn: Warn): void {
  const message = `The weights add up to ${formatNumber(weighed)}, but the known sizes to ${formatNumber(known)}. ${estimator} follows the sizes, and expansion the weights. Check that both count the same units and cover the same region.`;
  warn("sizes-mismatch", message);
}

export function warnOfUnknownSizes(warn: Warn): void {
  const message =
    "The number of units is itself an estimate in this design, so calibrated meets the totals of --x alone. If " +
    "the strata's sizes are known, give --weight together with --frame and --frame-size, or with --population-size.";
  warn("sizes-not-known", message);
}

export function warnOfUnusedPostStrata(warn: Warn): void {
  const message =
    "calibrated does not use the post-strata: only post-stratified does. To meet their sizes too, add to --x a " +
    "column of 0 and 1 for each post-stratum but one, with its size as the total, and leave out --post-stratum.";
  warn("post-strata-unused", message);
}

export function warnOfSharedClusters(file: string, names: string[], warn: Warn): void {
  const message = `${file}: ${names.length > 1 ? "clusters" : "cluster"} ${listOf(names)} came up in several strata, and counted as another cluster in each. If these strata were assigned after the draw, name them with --post-stratum instead.`;
  warn("clusters-span-strata", message);
}

/** Rows with no weights count alike where the population `hasSize`, and otherwise their clusters do. */
export function warnOfUnevenClusters(file: string, cluster: Int32Array, hasSize: boolean, warn: Warn): void {
  const count = cluster.reduce((most, own) => Math.max(most, own), 0) + 1;
  const rows = sumBy(cluster, count, () => 1).sort();
  if (rows[0] === rows[count - 1]) return;
  const outcome = hasSize
    ? "Each counts by its rows. If they are plots of one size, of which some were given more dots, that is biased: give each row 1 over its plot's dots as --weight, or for a mean leave out the population's size."
    : "Each counts alike, as plots of one size do. If one with more rows stands for more, give each row's --weight.";
  const range = `from ${rows[0]} to ${countOf(rows[count - 1], "row")}`;
  warn("uneven-clusters", `The clusters of ${file} have ${range}. ${outcome}`);
}

export function warnOfClusterCounts(source: string, warn: Warn): void {
  const message = `With --cluster and no --weight, ${source} is taken to count clusters, whose rows are added up. If it counts rows or hectares, give each row's --weight too.`;
  warn("sizes-count-clusters", message);
}

export function warnOfWeightChanges(estimator: string, changes: WeightChanges, warn: Warn): void {
  const { negative, extreme, smallestFactor, largestFactor } = changes;
  const range = `they run from ${formatNumber(smallestFactor, 2)} to ${formatNumber(largestFactor, 2)} times what they were`;
  const remedy = `Check the known figures, or ${estimator === "calibrated" ? "use fewer --x" : "merge small post-strata"}.`;
  if (negative)
    warn(
      "negative-weights",
      `${estimator} makes ${countOf(negative, "weight")} negative: ${range}. ${remedy}`,
    );
  else if (extreme)
    warn("extreme-weights", `${estimator} makes ${countOf(extreme, "weight")} extreme: ${range}. ${remedy}`);
}

export function warnOfThinPostStrata(names: string[], least: number, warn: Warn): void {
  const message = `Under ${least} sampled units or clusters fall in ${postStrataNamed(names)}, so the error of post-stratified may be too low. Give such a post-stratum the name of a like one.`;
  warn("thin-post-strata", message);
}

export function warnOfThinStratum({ names, sampleSizes }: SampledStrata, group: number[], warn: Warn): void {
  const units = countOf(sum(group.map((h) => sampleSizes[h])), "sampled unit");
  const message = `Much of the error rests on the ${units} of ${strataNamed(group.map((h) => names[h]))}, which weigh far more than the rest. Intervals allow for that, but may still fall short for an item that is rare there. Sample more units there.`;
  warn("thin-stratum", message);
}

export function warnOfUnmetTotals(names: string[], warn: Warn): void {
  const message = `In the sample ${listOf(names)} follows from the strata and the other --x, so calibrated cannot meet its known total. Check that total, or leave it out.`;
  warn("totals-not-met", message);
}

/** Warns of what the rows' figures and flags reveal. `rows` leave out a census's, and `lead` are the recommended ones. */
export function warnOfDoubtfulRows(
  rows: EstimateRow[],
  lead: EstimateRow[],
  { interval }: Pick<EstimateOptions, "interval">,
  warn: Warn,
): void {
  const having = (flag: string): EstimateRow[] => lead.filter(({ flags }) => flags.includes(flag));
  // A gain or loss that was not found is common, and its limits allow for that.
  const isCertain = ({ se, area, measure }: EstimateRow): boolean =>
    se === 0 && area === null && measure !== "gain" && measure !== "loss";
  for (const row of rows.filter(isCertain)) {
    const message = `${quote([row.variable, ...qualifiersOf(row)].join(" "))} has a standard error of zero, because the sample shows no spread. The unsampled units may still differ.`;
    warn("zero-variance", message);
  }
  const [failed] = having("no-coefficient");
  if (failed) {
    warn(
      "no-coefficient",
      `The sampled --x adds up to zero or does not vary, so ${failed.estimator} gives no estimate. Check the column, or leave out --x.`,
    );
  }
  const skewed = having("skewed-sample").flatMap(({ area, variable }) => (area === null ? variable : []));
  warnOfSkew([...new Set(skewed)], { design: "stratified", interval }, warn);
  warnOfFewClusters(having("few-clusters"), "independently drawn units or clusters", warn);
}
