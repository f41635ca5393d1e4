import { formatNumber, formatPercent, type Result } from "@areaframe/base";
import type { ResultOf } from "@areaframe/jobs/framework/job";
import type { plan } from "@areaframe/jobs/plan/jobs";
import { wholeRegion } from "./reading.ts";
import { labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

export type PlanResult = ResultOf<typeof plan>;
type PlanRow = PlanResult["rows"][number];

export function planTables(result: Result): ViewTable[] {
  const { rows, details } = result as unknown as PlanResult;
  const { expectedCv, targetCv, binding, n, cost, options } = details;
  const whole = { stratum: wholeRegion, size: rows.reduce((total, { size }) => total + size, 0), n, cost };
  const amount = (value: number | null): string => formatNumber(value, 7);
  const percent = (cv: number | null): string => formatPercent(cv, 2);
  const strata = tableOf<PlanRow>(
    "The sample in each stratum",
    rows.length > 1 ? [...rows, whole] : rows,
    [
      labelColumn("stratum", ({ stratum }) => stratum ?? "(all)"),
      numberColumn("size", (row) => row.size, amount),
      numberColumn("n", (row) => row.n, amount),
      options.cost !== undefined && numberColumn("cost", (row) => row.cost, amount),
    ],
    (row) => (row === whole ? { emphasis: "total" } : { source: row }),
  );
  const items = tableOf<string>("What it gives", Object.keys(expectedCv), [
    labelColumn("item", (name) => name),
    targetCv !== null && numberColumn("target CV", (name) => targetCv[name], percent),
    numberColumn("expected CV", (name) => expectedCv[name], percent),
    labelColumn("binds", (name) => (binding.includes(name) ? "yes" : "no")),
  ]);
  return [strata, items];
}
