import {
  countOf,
  type EstimateRow,
  formatNumber,
  formatPercent,
  formatToError,
  printable,
} from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { describeEstimate, describeInterval } from "../shared/wording.ts";
import type { EstimateOptions } from "./options.ts";
import type { StratifiedSample } from "./read-sample.ts";
import { beyondClassic } from "./survey-estimators.ts";

/** "90 of 1,200 units in 3 strata", or "400 rows in 100 clusters". */
function describeSample(
  { sizes, sampleSizes, weights, isSimple, isFinite: areCounted }: StratifiedSample,
  { cluster }: EstimateOptions,
): string {
  const within = sizes.length > 1 ? ` in ${countOf(sizes.length, "stratum", "strata")}` : "";
  const drawn = formatNumber(sum(sampleSizes));
  const share = areCounted ? `${drawn} of ${formatNumber(sum(sizes))}` : drawn;
  if (cluster) return `${countOf(weights.length, "row")} from ${share} clusters${within}`;
  return `${share} ${isSimple ? "units" : "unequally weighted units"}${within}`;
}

/** What an estimator knows beyond the weights. */
function describeKnown({ estimator }: EstimateRow, { x }: StratifiedSample): string {
  if (estimator === "post-stratified") return "the post-strata";
  return x.length ? x.map(({ name }) => printable(name)).join(" and ") : "the strata's known sizes";
}

/** `recommended` are the rows of the estimator to lead with. */
export function summarizeEstimate(
  rows: EstimateRow[],
  recommended: EstimateRow[],
  sample: StratifiedSample,
  options: EstimateOptions,
): string[] {
  const region = recommended.filter(({ area }) => area === null);
  const areLabels = sample.items.every(({ isLabel }) => isLabel);
  const [lead] = areLabels ? region.toSorted((a, b) => (b.estimate ?? 0) - (a.estimate ?? 0)) : region;
  const opening =
    areLabels && lead.estimate !== null
      ? `The largest label is ${printable(lead.variable)}, with a ${options.statistic === "mean" ? "share" : "total"} of ${describeInterval(lead, options.confidence)} by the ${lead.estimator} estimator.`
      : describeEstimate(lead, options, options.cluster ? "row" : "unit");
  const summary = [opening, `It rests on ${describeSample(sample, options)}.`];
  if (sample.places) {
    const isCredited = !beyondClassic(sample) && !["calibrated", "post-stratified"].includes(lead.estimator);
    const credit = isCredited
      ? "and the errors allow for that"
      : "but these errors take no credit for that, and are likely too large";
    summary.push(`The sample is spatially balanced, ${credit}.`);
  }
  const plain = rows.find(
    (row) => row.estimator === "expansion" && row.variable === lead.variable && row.area === null,
  );
  if (plain?.cv && lead.cv !== null && plain !== lead) {
    const cvs = `${formatPercent(plain.cv)} rather than ${formatPercent(lead.cv)}`;
    summary.push(
      `Without ${describeKnown(lead, sample)} it would be ${formatToError(plain.estimate, plain.se)}, with a CV of ${cvs}.`,
    );
  }
  return summary;
}
