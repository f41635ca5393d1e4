/** The rows of `--dates` and `--derive`, which have views of their own. */
import { classLabel, type EstimateRow, type Result } from "@areaframe/base";
import { classNamesOf } from "./classes.ts";
import { detailsOf } from "./details.ts";
import { derivationOf, isDerived, recommendedFor } from "./reading.ts";

function hasOwnViews(result: Result, { date, variable }: EstimateRow): boolean {
  return date != null || isDerived(result, variable);
}

export function hasDerivedRows(result: Result): boolean {
  return datesOf(result).length > 0 || derivationOf(result).derived !== undefined;
}

/** The result without those rows, as the other views take it. */
export function withoutDerived(result: Result): Result {
  return { ...result, rows: result.rows.filter((row) => !hasOwnViews(result, row as EstimateRow)) };
}

/** Those rows, by the leading estimator and by the others. */
export function derivedRowsOf(result: Result): { leading: EstimateRow[]; others: EstimateRow[] } {
  const rows = (result.rows as EstimateRow[]).filter((row) => hasOwnViews(result, row));
  const leads = (row: EstimateRow): boolean => row.estimator === recommendedFor(result, row.variable);
  return { leading: rows.filter(leads), others: rows.filter((row) => !leads(row)) };
}

export function datesOf(result: Result): string[] {
  return (result.details.options.dates as string[] | undefined) ?? [];
}

/** Whether a row is of the period from the first date to the last. */
export function spansAll(result: Result, { since, date }: Pick<EstimateRow, "since" | "date">): boolean {
  const dates = datesOf(result);
  return since === dates[0] && date === dates.at(-1);
}

/** Returns the function that names a class as people know it. */
export function classNamer(result: Result): (code: string) => string {
  const names = classNamesOf(result);
  return (code) => classLabel(code, names.get(code));
}

/** "share = fire / (fire + other)", for each derived figure. */
export function definitionsOf(result: Result): string[] {
  return (derivationOf(result).derived ?? []).map(
    ({ variable, expression }) => `${variable} = ${expression}`,
  );
}

/** What the classes or labels are measured in: "Area in hectares", or "Share". */
export function amountOf(result: Result): string {
  const [{ unit }, { transitions }] = [detailsOf(result), derivationOf(result)];
  if (unit) return `Area in ${unit}`;
  return result.details.options.statistic !== "mean" ? "Total" : transitions ? "Share" : "Mean";
}
