import {
  type EstimateRow,
  formatNumber,
  formatPercent,
  formatToError,
  noValue,
  type Result,
} from "@areaframe/base";
import { levelOf } from "./reading.ts";
import { type ColumnOf, numberColumn } from "./view.ts";

/** An estimate's columns. */
export function figureColumns(result: Result): ColumnOf<EstimateRow>[] {
  const rounded = (value: number | null, row: EstimateRow): string => formatToError(value, row.se);
  const limit = (value: number | null, row: EstimateRow): string =>
    value === null ? "no limit" : rounded(value, row);
  const interval = (lower: number | null, row: EstimateRow): string =>
    lower === null && row.upper === null ? noValue : `${limit(lower, row)} to ${limit(row.upper, row)}`;
  return [
    numberColumn("estimate", (row) => row.estimate, rounded),
    numberColumn("SE", (row) => row.se, rounded, 2),
    numberColumn(
      "CV",
      (row) => row.cv,
      (cv) => formatPercent(cv),
    ),
    numberColumn(`${levelOf(result)} interval`, (row) => row.lower, interval),
    numberColumn(
      "n",
      (row) => row.n,
      (n) => formatNumber(n),
      1,
    ),
  ];
}
