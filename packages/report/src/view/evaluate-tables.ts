import {
  type EvaluateRow,
  formatFixed,
  formatNumber,
  formatPercent,
  formatToError,
  type Result,
} from "@areaframe/base";
import { componentsTable } from "./components-table.ts";
import { groupBy } from "./groups.ts";
import { estimatorsOf } from "./reading.ts";
import { labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

export function evaluateTables(result: Result): ViewTable[] {
  return [...groupBy(result.rows as EvaluateRow[], (row) => row.variable)].flatMap(([variable, rows]) => {
    const order = estimatorsOf(result, rows);
    const sorted = rows.toSorted((a, b) => order.indexOf(a.estimator) - order.indexOf(b.estimator));
    const table = tableOf<EvaluateRow>(
      variable,
      sorted,
      [
        rows.some((row) => row.area !== null) && labelColumn("area", (row) => row.area ?? "Whole region"),
        labelColumn("estimator", (row) => row.estimator),
        numberColumn(
          "bias",
          (row) => row.bias,
          (bias, row) => formatToError(bias, Math.sqrt(row.mse ?? 0)),
        ),
        numberColumn(
          "CV",
          (row) => row.cv,
          (cv) => formatPercent(cv),
        ),
        numberColumn(
          "efficiency",
          (row) => row.efficiency,
          (ratio) => formatFixed(ratio, 2),
        ),
        numberColumn(
          "coverage",
          (row) => row.coverage,
          (share) => formatPercent(share, 0),
        ),
        numberColumn(
          "width",
          (row) => row.width,
          (width) => formatNumber(width, 3),
          2,
        ),
        labelColumn("method", (row) => row.method, 1),
      ],
      (row) => ({ flags: row.flags, source: row }),
    );
    return [table, componentsTable(`${variable}: parts of the MSE`, sorted)];
  });
}
