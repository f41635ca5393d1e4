import {
  countOf,
  type EstimateRow,
  formatNumber,
  formatPercent,
  formatToError,
  printable,
} from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { PreparedDesign } from "@areaframe/core/stratified";
import { describeEstimate } from "../../shared/wording.ts";
import type { EstimateOptions } from "./read-sample.ts";

/** By rule, and never by the estimated errors: leading with the smallest of them would understate it. */
export function recommend(rows: EstimateRow[], design: PreparedDesign): string {
  const doubtful = rows.filter((row) => row.se === null || row.flags.includes("x-total-mismatch"));
  const order = ["regression", "ratio", "separate-regression", "separate-ratio"];
  const sound = order.filter(
    (name) => design.degreesOfFreedom >= 10 && !doubtful.some((row) => row.estimator === name),
  );
  return (
    [...sound, "expansion"].find((name) => rows.some((row) => row.estimator === name)) ?? rows[0].estimator
  );
}

export function summarize(
  rows: EstimateRow[],
  recommended: string,
  options: EstimateOptions,
  design: PreparedDesign,
): string[] {
  const [lead, ...others] = rows.filter((row) => row.estimator === recommended);

  const plain = rows.find((row) => row.estimator === "expansion" && row.variable === lead.variable);
  const within = design.sizes.length > 1 ? ` in ${countOf(design.sizes.length, "stratum", "strata")}` : "";
  const units = `${formatNumber(lead.n)} of ${formatNumber(sum(design.sizes))} units${within}`;
  const summary = [describeEstimate(lead, options, "unit"), `It rests on ${units}.`];
  if (plain?.cv && lead.cv !== null && plain !== lead) {
    const cvs = `${formatPercent(plain.cv)} rather than ${formatPercent(lead.cv)}`;
    summary.push(
      `Without ${printable(options.x ?? "")} it would be ${formatToError(plain.estimate, plain.se)}, with a CV of ${cvs}.`,
    );
  }
  if (others.length) summary.push(`The rows also hold ${countOf(others.length, "other variable")}.`);
  return summary;
}
