import {
  countOf,
  type EstimateRow,
  formatFixed,
  formatNumber,
  formatPercent,
  formatToError,
  isRegion,
  printable,
} from "@areaframe/base";
import { type EstimatorName, isModelled, traitsOf } from "@areaframe/core/small-area";
import { describeEstimate, describeInterval, mostCropsNamed } from "../shared/wording.ts";
import type { EstimationOptions } from "./options.ts";
import type { VariableDetails } from "./results.ts";

const onAverage =
  "The intervals hold on average over the areas, not in each: one whose map errs unlike the others' can be missed.";

/** The region's figure, the areas' precision and the worth of the map, in that order. */
export function summarize(
  rows: EstimateRow[],
  variables: VariableDetails[],
  recommended: string,
  options: EstimationOptions,
): string[] {
  const own = rows.filter(({ estimator }) => estimator === recommended);
  const regions = own.filter(isRegion);
  const answer =
    options.unit && regions[0].estimate !== null
      ? describeAreas(regions, options.unit, options.confidence)
      : describeEstimate(regions[0], options, "segment");
  const lead = withScaling(answer, variables[0], recommended);
  const areas = own.filter(({ area, variable }) => area !== null && variable === variables[0].variable);
  const subject = variables.length > 1 ? ` for ${printable(variables[0].variable)}` : "";
  const caveat =
    (traitsOf(recommended as EstimatorName).effects || isModelled(recommended)) && areas.some(({ se }) => se)
      ? [onAverage]
      : [];
  return [lead, precisionOf(areas, recommended, subject), ...worthOfMap(variables[0], subject), ...caveat];
}

/** With a benchmark, the answer goes on to what the survey itself found. */
function withScaling(answer: string, { benchmark }: VariableDetails, recommended: string): string {
  const scaling = benchmark?.find(({ estimator }) => estimator === recommended);
  if (!scaling?.factor) return answer;
  const { estimate, se, factor } = scaling;
  return `${answer.replace(/\.$/, "")}; the survey's own total is ${formatToError(estimate, se)}, so each area was multiplied by ${formatNumber(factor)}.`;
}

/** "The region has 1,246,000 hectares of wheat (95% interval …)." A column's name need not say the unit again. */
function describeAreas(rows: EstimateRow[], unit: "hectares" | "acres", confidence: number): string {
  const word = `(?:area|${unit === "acres" ? "acres?|acreage|ac" : "hectares?|ha"})`;
  const unitInName = new RegExp(`^${word}(?:[ _]+|$)|[ _]+${word}$| *\\(${word}\\)$`, "gi");
  const amounts = rows
    .filter(({ estimate }) => estimate !== null)
    .slice(0, mostCropsNamed)
    .map((row) => {
      const crop = printable(row.variable.replace(unitInName, "")) || "the crop";
      return describeInterval(row, confidence, `${unit} of ${crop}`);
    });
  const official = rows[0].flags.includes("official-total") ? ", the official figure" : "";
  return `The region has ${amounts.join(" and ")}${official}.`;
}

function precisionOf(areas: EstimateRow[], estimator: string, subject: string): string {
  const cvs = areas.flatMap(({ cv }) => cv ?? []).sort((a, b) => a - b);
  const thin = Object.entries({
    unsampled: "with no sample",
    "mostly-unsampled": "mostly unsampled",
  }).flatMap(([flag, words]) => {
    const count = areas.filter(({ flags }) => flags.includes(flag)).length;
    return count ? `${formatNumber(count)} ${words}` : [];
  });
  const counted = `${countOf(areas.length, "area")}${thin.length ? ` (${thin.join(", ")})` : ""}`;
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
