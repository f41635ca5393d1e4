import {
  countOf,
  type EstimateRow,
  formatNumber,
  formatPercent,
  formatToError,
  listOf,
  printable,
} from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { DerivedDetails } from "../shared/derived/results.ts";
import { describeFigures } from "../shared/derived/summary.ts";
import { describeEstimate, describeLargestLabel } from "../shared/wording.ts";
import type { DerivedEstimate } from "./derive.ts";
import type { ItemEstimate } from "./estimate-items.ts";
import type { EstimateOptions } from "./options.ts";
import type { StratifiedSample } from "./read-sample.ts";
import { mayBeAreas } from "./size-kind.ts";

/** "90 of 1,200 units in 3 strata", or "400 rows in 100 clusters". */
function describeSample(
  { sizes, sampleSizes, weights, isSimple, isFinite: areCounted }: StratifiedSample,
  options: EstimateOptions,
): string {
  const { cluster, weight, statistic } = options;
  const doubt = areCounted && mayBeAreas({ sizes, sampleSizes }, options);
  const within =
    (sizes.length > 1 ? ` in ${countOf(sizes.length, "stratum", "strata")}` : "") +
    (doubt ? ", with the sizes taken as counts: if they are areas, give --sizes area" : "");
  const drawn = formatNumber(sum(sampleSizes));
  const share = areCounted ? `${drawn} of ${formatNumber(sum(sizes))}` : drawn;
  if (statistic === "mean" && !weight && !areCounted && sizes[0] === sampleSizes[0])
    return cluster
      ? `${countOf(weights.length, "row")} from ${share} clusters, each of which weighs the same`
      : `${share} units`;
  if (cluster) return `${countOf(weights.length, "row")} from ${share} clusters${within}`;
  return `${share} ${isSimple ? "units" : "unequally weighted units"}${within}`;
}

/** What an estimator knows beyond the weights. */
function describeKnown({ estimator }: EstimateRow, { x }: StratifiedSample): string {
  if (estimator === "post-stratified") return "the post-strata";
  return x.length ? x.map(({ name }) => printable(name)).join(" and ") : "the strata's known sizes";
}

function describeBalance(items: ItemEstimate[]): string {
  const uncredited = items.flatMap(({ item, creditsBalance }) => (creditsBalance ? [] : item.column));
  if (uncredited.length === items.length)
    return "but these errors take no credit for that, and are likely too large";
  const but = uncredited.length
    ? `, except those of ${listOf([...new Set(uncredited)])}, which are likely too large`
    : "";
  return `and the errors allow for that${but}`;
}

function leadingRow({ rows, recommended }: ItemEstimate): EstimateRow {
  return rows.find(({ estimator, area }) => estimator === recommended && area === null) as EstimateRow;
}

/** Speaks of the first item, or where all are labels of the largest. */
export function summarizeEstimate(items: ItemEstimate[], options: EstimateOptions): string[] {
  const areLabels = items.every(({ item }) => item.isLabel);
  const sizeOf = (own: ItemEstimate): number => leadingRow(own).estimate ?? 0;
  const [first] = areLabels ? items.toSorted((a, b) => sizeOf(b) - sizeOf(a)) : items;
  const { rows, sample } = first;
  const lead = leadingRow(first);
  const opening =
    areLabels && lead.estimate !== null
      ? describeLargestLabel(lead, options.statistic === "mean" ? "share" : "total", options.confidence)
      : describeEstimate(lead, options, options.cluster ? "row" : "unit");
  const summary = [opening, `It rests on ${describeSample(sample, options)}.`];
  if (sample.places) summary.push(`The sample is spatially balanced, ${describeBalance(items)}.`);
  const plain = rows.find((row) => row.estimator === "expansion" && row.area === null);
  if (plain?.cv && lead.cv !== null && plain !== lead) {
    const cvs = `${formatPercent(plain.cv)} rather than ${formatPercent(lead.cv)}`;
    summary.push(
      `Without ${describeKnown(lead, sample)} it would be ${formatToError(plain.estimate, plain.se)}, with a CV of ${cvs}.`,
    );
  }
  return summary;
}

/** With `--dates` or `--derive`, speaks of what they asked for. */
export function summarizeFigures(
  estimates: DerivedEstimate[],
  { derived }: DerivedDetails,
  options: EstimateOptions,
): string[] {
  const { dates, confidence, statistic } = options;
  const [{ sample, recommended }] = estimates;
  const leads = estimates.flatMap((own) =>
    own.rows.filter(({ estimator, area }) => estimator === own.recommended && area === null),
  );
  const measure = statistic === "total" ? "total" : sample.isLabel ? "share" : "mean";
  const nameOf = (variable: string): string => `the ${measure} of ${printable(variable)}`;
  const [answer, ...others] = describeFigures(leads, { derived, dates }, { confidence, nameOf }).map(
    ({ sentence }) => sentence,
  );
  return [
    answer,
    ...others,
    `${others.length ? "They rest" : "It rests"} on ${describeSample(sample, options)}, by the ${recommended} estimator.`,
  ];
}
