import type { AreaAverage, EvaluateRow } from "@areaframe/base";
import type { Performance } from "../simulation/index.ts";
import { finiteOrNull, mean } from "../statistics/index.ts";

/** One estimator's figures for one variable, as plain means over the areas' rows. */
export function averageOverAreas(rows: EvaluateRow[], { samples, failures }: Performance): AreaAverage {
  const over = (figure: (row: EvaluateRow) => number | null): number | null =>
    finiteOrNull(mean(rows.map(figure).filter((value): value is number => Number.isFinite(value))));
  const relative = (value: number | null, { truth }: EvaluateRow): number | null =>
    value === null ? null : Math.abs(value / truth);
  const worst = rows.reduce((least, row) => ((row.coverage ?? 0) < (least.coverage ?? 0) ? row : least));
  const hasIntervals = rows.some(({ coverage }) => coverage !== null);
  return {
    variable: rows[0].variable,
    estimator: rows[0].estimator,
    cv: over((row) => row.cv),
    relativeBias: over((row) => relative(row.bias, row)),
    relativeWidth: over((row) => relative(row.width, row)),
    coverage: hasIntervals ? over((row) => row.coverage ?? 0) : null,
    worstArea: hasIntervals ? worst.area : null,
    worstCoverage: hasIntervals ? (worst.coverage ?? 0) : null,
    failureRate: failures / (samples + failures),
  };
}
