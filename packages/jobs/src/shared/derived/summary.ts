/** The sentences on derived figures and on change. */
import { type EstimateRow, formatNumber, formatPercent, formatToError, printable } from "@areaframe/base";
import { relativeMargin } from "@areaframe/core/derived";
import { percentText } from "../wording.ts";
import type { DerivedDetails } from "./results.ts";

/** "21,200 hectares (95% interval 15,000 to 27,300, a margin of 29%)". */
export function describeWithMargin(
  { estimate, se, lower, upper }: EstimateRow,
  confidence: number,
  unit?: string,
): string {
  const figure = [formatToError(estimate, se), unit].filter(Boolean).join(" ");
  if (estimate === null || lower === upper)
    return se && lower === null ? `${figure}, with no limits` : figure;
  const [from, to] = [lower, upper].map((limit) => formatToError(limit, se || (upper ?? 0) - (lower ?? 0)));
  if (lower === null || upper === null)
    return `${figure} (at ${percentText(confidence)}, ${lower === null ? `up to ${to}, with no lower` : `from ${from}, with no upper`} limit)`;
  const percent = 100 * relativeMargin(estimate, lower, upper);
  const margin = estimate ? `, a margin of ${percent > 1000 ? "over 1,000" : formatNumber(percent, 2)}%` : "";
  return `${figure} (${percentText(confidence)} interval ${from} to ${to}${margin})`;
}

/** How a job's summary speaks of a row. */
export interface Wording {
  confidence: number;
  /** That of the classes or items. A derived figure's is not known. */
  unit?: string;
  nameOf(variable: string): string;
}

function describeFigure(row: EstimateRow, name: string, confidence: number, unit?: string): string {
  const { since, date, lower, upper, flags } = row;
  const period = since == null ? "" : `From ${printable(since)} to ${printable(date ?? "")}, `;
  const subject = period ? `${period}the change in ${name}` : `The figure ${name}`;
  if (row.estimate === null)
    return `${subject} cannot be computed${flags.includes("unbounded-ratio") ? ", as its denominator is zero" : ""}.`;
  const answer = `${subject} is ${describeWithMargin(row, confidence, unit)}`;
  if (!period || lower === upper) return `${answer}.`;
  const verdict =
    (lower ?? 0) > 0 ? "a clear rise" : (upper ?? 0) < 0 ? "a clear fall" : "no clear rise or fall";
  return `${answer}: ${verdict}.`;
}

function describeFactors({ components, variance }: EstimateRow): string {
  if (!components || !variance) return "";
  return ` The factors give ${formatPercent((components.factors ?? 0) / variance, 0)} of its variance, and the sample the rest.`;
}

/** Further figures are in the tables alone. */
const mostDescribed = 4;

/**
 * The rows that the answer speaks of, each with its sentence: the derived figures, and with dates the change from
 * first to last in the class that was `asked` for, or else the largest. `rows` are the region's, by the leading estimator.
 */
export function describeFigures(
  rows: readonly EstimateRow[],
  { derived = [], dates, asked }: Pick<DerivedDetails, "derived"> & { dates?: string[]; asked?: string },
  { confidence, unit, nameOf }: Wording,
): { row: EstimateRow; sentence: string }[] {
  const whole = rows.filter(
    ({ measure, since, date }) =>
      !dates || (measure === "change" && since === dates[0] && date === dates.at(-1)),
  );
  const isDerived = (row: EstimateRow): boolean => derived.some(({ variable }) => variable === row.variable);
  // Of two classes, one gains what the other loses, and that says more of the smaller.
  const sizeOf = (row: EstimateRow): number => Number(Math.abs(row.estimate ?? 0).toPrecision(9));
  const extentOf = ({ variable }: EstimateRow): number =>
    rows.find((row) => row.variable === variable)?.estimate ?? 0;
  const changes = whole
    .filter((row) => dates && !isDerived(row))
    .sort(
      (a, b) =>
        Number(b.variable === asked) - Number(a.variable === asked) ||
        sizeOf(b) - sizeOf(a) ||
        extentOf(a) - extentOf(b),
    );
  const [first, mirror] = changes;
  const mirrored =
    changes.length === 2 &&
    sizeOf(first) > 0 &&
    sizeOf(first) === sizeOf(mirror) &&
    Number(first.estimate) * Number(mirror.estimate) < 0
      ? ` That of ${nameOf(mirror.variable)} is ${formatToError(mirror.estimate, mirror.se)}.`
      : "";
  return [
    ...whole
      .filter(isDerived)
      .slice(0, mostDescribed)
      .map((row) => ({
        row,
        sentence: describeFigure(row, printable(row.variable), confidence) + describeFactors(row),
      })),
    ...changes.slice(0, 1).map((row) => ({
      row,
      sentence: describeFigure(row, nameOf(row.variable), confidence, unit) + mirrored,
    })),
  ];
}
