import { type EstimateRow, type EvaluateRow, formatNumber } from "@areaframe/base";
import { labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

/** A name in camel case as words: `squaredBias` is "squared bias". */
export function wordsOf(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** The components of those whole-region rows that have some. */
export function componentsTable<Row extends EstimateRow | EvaluateRow>(
  title: string,
  rows: readonly Row[],
  nameOf = (row: Row): string => row.estimator,
): ViewTable {
  const shown = rows.filter((row) => row.components && row.area === null);
  const names = [...new Set(shown.flatMap((row) => Object.keys(row.components ?? {})))];
  const columns = names.map((name) =>
    numberColumn<Row>(
      wordsOf(name),
      (row) => row.components?.[name],
      (part) => formatNumber(part, 3),
    ),
  );
  return tableOf(title, shown, [labelColumn("estimator", nameOf), ...columns], (source) => ({ source }));
}
