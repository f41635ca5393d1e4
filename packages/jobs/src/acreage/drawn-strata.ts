/** The strata within which a sample was drawn from a frame, as its weights show them. */

import { AreaframeError, countOf, formatNumber, quote, type Warn } from "@areaframe/base";
import { sumBy } from "@areaframe/core/statistics";
import type { Table } from "@areaframe/tables";
import { fitsWeight, fitsWholeWeight, sameFrame } from "../shared/drawn-rows.ts";
import { weightColumnOf } from "../shared/response-rate.ts";
import { strataNamed, strataOf } from "../shared/strata.ts";
import type { AcreageOptions } from "./options.ts";

/** What is wrong with taking a column as the strata. `missing` counts drawn segments that the sample lacks. */
interface Fit {
  column?: string;
  fault?: string;
  missing: number;
}

function fitOf(weights: Float64Array, features: Int32Array, frame: Table, column?: string): Fit {
  const { names, codes, sizes } = strataOf(frame, column);
  const strata = features.map((feature) => codes[feature]);
  const counts = sumBy(strata, names.length, () => 1);
  const drawn = counts.slice();
  const describe = (row: number): string => {
    const h = strata[row];
    const where = column === undefined ? "the frame" : strataNamed([names[h]]);
    return `${where} has ${countOf(sizes[h], "segment")}, so a weight of ${formatNumber(weights[row])} means that ${formatNumber(sizes[h] / weights[row], 3)} were drawn, but the sample has ${formatNumber(counts[h])}`;
  };
  const first = new Map<number, number>();
  const areWhole = weights.every(Number.isInteger);
  let fault: string | undefined;
  for (const [row, h] of strata.entries()) {
    if (!first.has(h)) first.set(h, weights[row]);
    const implied = sizes[h] / weights[row];
    drawn[h] = Math.round(implied);
    const fits = (count: number): boolean =>
      fitsWeight(sizes[h] / count, weights[row]) ||
      (areWhole && fitsWholeWeight(sizes[h], count, weights[row]));
    if (fits(counts[h])) drawn[h] = counts[h];
    if (weights[row] !== first.get(h) || drawn[h] < counts[h] || !fits(drawn[h]))
      return { column, fault: describe(row), missing: 0 };
    if (drawn[h] > counts[h]) fault ??= describe(row);
  }
  return { column, fault, missing: drawn.reduce((total, count, h) => total + count - counts[h], 0) };
}

/** The frame's column of strata: the one named, or the first that the weights fit. Undefined for a sample without strata. */
export function stratumColumnOf(
  sample: Table,
  features: Int32Array,
  frame: Table,
  { stratumId, dropMissing }: AcreageOptions,
  warn: Warn,
): string | undefined {
  const hasStrata = frame.has("stratum") && frame.optionalLabels("stratum").names.length > 0;
  const candidates =
    stratumId === undefined ? [...(hasStrata ? ["stratum"] : []), undefined, "area"] : [stratumId];
  const weightColumn = weightColumnOf(sample);
  if (weightColumn === undefined) {
    const within = candidates[0] === undefined ? "" : ` within each ${quote(candidates[0])}`;
    warn(
      "design-assumed",
      `${sample.name} has no column "weight", so its design could not be checked. It was taken as a simple random sample${within} of ${frame.name}, with no segment missing.`,
    );
    return candidates[0];
  }
  const weights = sample.numbers(weightColumn);
  const fits = candidates.map((column) => fitOf(weights, features, frame, column));
  const best = fits.find(({ fault }) => !fault) ?? fits.find(({ missing }) => missing > 0) ?? fits[0];
  if (!best.fault) return best.column;
  if (best.missing && dropMissing) {
    warn(
      "rows-dropped",
      `${sample.name} lacks ${countOf(best.missing, "drawn segment")}, left out as if never drawn.`,
    );
    return best.column;
  }
  const strata =
    stratumId === undefined
      ? "If it was stratified by another column, name that with --stratum-id."
      : "If it was not stratified by that column, leave out --stratum-id.";
  const remedy = best.missing
    ? "Put back the missing rows, with 0 where there was none of the crop, or leave them out with --drop-missing."
    : `${sameFrame} ${strata}`;
  const message = `${sample.name} does not match ${frame.name}: ${best.fault}. ${remedy}`;
  throw new AreaframeError("input", message, { file: sample.name, column: weightColumn });
}
