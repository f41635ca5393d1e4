import { countOf, type EstimateRow, formatNumber, formatPercent, printable } from "@areaframe/base";
import { median } from "@areaframe/core/statistics";
import { describeEstimate } from "../shared/wording.ts";
import type { EstimateOptions } from "./options.ts";
import type { DirectEstimates } from "./read-sample.ts";
import type { AreaLevelVariable } from "./results.ts";

function medianCv(rows: EstimateRow[]): string | undefined {
  const cvs = rows.flatMap(({ cv }) => cv ?? []);
  return cvs.length ? formatPercent(median(cvs)) : undefined;
}

/** `rows` are the first variable's, the leading estimator's first. */
export function summarize(
  rows: EstimateRow[],
  { variable, fit, smoothedFit, sampledAreas }: AreaLevelVariable,
  { readFrom, variables }: DirectEstimates,
  options: EstimateOptions,
): string[] {
  const of = (estimator: string): EstimateRow[] =>
    rows.filter((row) => row.estimator === estimator && row.area !== null);
  const lead = rows[0].estimator;
  const region = rows.find((row) => row.estimator === lead && row.area === null);
  const [model, direct] = [lead === "direct" ? [] : of(lead), of("direct")];
  const [after, before] = [model, direct].map((own) => medianCv(own.filter(({ n }) => n > 0)));
  const predicted = model.filter(({ n, estimate }) => n === 0 && estimate !== null).length;
  const factor = lead === "direct" ? null : (smoothedFit ?? fit)?.factor;
  const source = readFrom === null ? "" : `, read from the rows of ${printable(readFrom)}`;
  return [
    region && describeEstimate(region, options, "unit"),
    `${countOf(sampledAreas, "area")} of ${of(lead).length} ${sampledAreas === 1 ? "has" : "have"} a direct estimate of ${printable(variable)}${source}.`,
    after &&
      before &&
      `The median CV is ${before} for the direct estimates, and ${after} for the same areas by ${lead}.`,
    factor &&
      `The model's areas were multiplied by ${formatNumber(factor, 3)}, so that they add up as the direct estimates do.`,
    predicted > 0 &&
      `${countOf(predicted, "other")} ${predicted === 1 ? "is" : "are"} predicted by the model alone.`,
    fit &&
      !variables[0].n &&
      "The standard errors are taken as exact. If they rest on few units, the intervals are too narrow: give --sample-size.",
  ].filter((sentence) => typeof sentence === "string");
}
