import {
  countOf,
  type EstimateRow,
  formatFixed,
  formatNumber,
  formatPercent,
  printable,
} from "@areaframe/base";
import { describeEstimate, describeInterval } from "../design/wording.ts";
import type { VariableDetails } from "./estimate-areas.ts";
import type { EstimationOptions } from "./options.ts";

const onAverage =
  "The intervals hold on average over the areas; those of eblup-adjusted are usually safer for an unusual one.";

/** The region's figure, the areas' precision and the worth of the map, in that order. */
export function summarize(
  rows: EstimateRow[],
  variables: VariableDetails[],
  recommended: string,
  options: EstimationOptions,
): string[] {
  const own = rows.filter(({ estimator }) => estimator === recommended);
  const region = own.find(({ area }) => area === null) as EstimateRow;
  const lead =
    options.unit && region.estimate !== null
      ? describeArea(region, options.unit, options.confidence)
      : describeEstimate(region, options, "segment");
  const areas = own.filter(({ area, variable }) => area !== null && variable === variables[0].variable);
  const subject = variables.length > 1 ? ` for ${printable(variables[0].variable)}` : "";
  const caveat = recommended === "eblup" && areas.some(({ se }) => se) ? [onAverage] : [];
  return [lead, precisionOf(areas, recommended, subject), ...worthOfMap(variables[0], subject), ...caveat];
}

/** "The region has 1,246,000 hectares of wheat (95% interval …)." A column's name need not say the unit again. */
function describeArea(row: EstimateRow, unit: "hectares" | "acres", confidence: number): string {
  const word = `(?:area|${unit === "acres" ? "acres?|acreage|ac" : "hectares?|ha"})`;
  const crop = row.variable.replace(new RegExp(`^${word}(?:[ _]+|$)|[ _]+${word}$`, "gi"), "");
  const amount = describeInterval(row, confidence, `${unit} of ${printable(crop) || "the crop"}`);
  return `The region has ${amount}${row.flags.includes("official-total") ? ", the official figure" : ""}.`;
}

function precisionOf(areas: EstimateRow[], estimator: string, subject: string): string {
  const cvs = areas.flatMap(({ cv }) => cv ?? []).sort((a, b) => a - b);
  const unsampled = areas.filter(({ flags }) => flags.includes("unsampled")).length;
  const counted = `${countOf(areas.length, "area")}${unsampled ? ` (${formatNumber(unsampled)} with no sample)` : ""}`;
  if (cvs.length === 0) return `For the ${counted}, ${estimator} gives no CV${subject}; the flags say why.`;
  const [least, most] = [cvs[0], cvs[cvs.length - 1]].map((cv) => formatPercent(cv));
  const range = least === most ? `a CV of ${least}` : `CVs from ${least} to ${most}`;
  return `For the ${counted}, ${estimator} gives ${range}${subject}.`;
}

function worthOfMap({ rSquared, gain }: VariableDetails, subject: string): string[] {
  if (rSquared === null) return [];
  const fit = `The map explains ${formatPercent(rSquared, rSquared > 0.99 ? 1 : 0)} of the variation between segments${subject} (r² ${formatFixed(rSquared, rSquared > 0.99 ? 3 : 2)})`;
  if (gain === null) return [`${fit}.`];
  if (gain < 1.05) return [`${fit}, and adds no precision to the region's total.`];
  return [
    `${fit}; the survey alone would have ${formatNumber(gain, 2)} times the variance in the region's total.`,
  ];
}
