import type { AreaAverage, EvaluateRow } from "@areaframe/base";
import type { Performance } from "../simulation/index.ts";
import { finiteOrNull, mean } from "../statistics/index.ts";

export interface PooledAverage extends AreaAverage {
  /** Over all the areas together, as shares of their mean truth, so that no area with almost none decides them. */
  pooled?: Pick<AreaAverage, "cv" | "relativeBias" | "relativeWidth">;
}

/** One estimator's figures for one variable, as means over the areas' rows and pooled. */
export function averageOverAreas(rows: EvaluateRow[], { samples, failures }: Performance): PooledAverage {
  const over = (figure: (row: EvaluateRow) => number | null): number | null =>
    finiteOrNull(mean(rows.map(figure).filter((value): value is number => Number.isFinite(value))));
  const relative = (value: number | null, { truth }: EvaluateRow): number | null =>
    value === null ? null : Math.abs(value / truth);
  const typical = mean(rows.map(({ truth }) => Math.abs(truth)));
  const ofTypical = (value: number | null): number | null =>
    value === null ? null : finiteOrNull(value / typical);
  const mse = over((row) => row.mse);
  const worst = rows.reduce((least, row) => ((row.coverage ?? 0) < (least.coverage ?? 0) ? row : least));
  const hasIntervals = rows.some(({ coverage }) => coverage !== null);
  return {
    variable: rows[0].variable,
    estimator: rows[0].estimator,
    cv: over((row) => row.cv),
    relativeBias: over((row) => relative(row.bias, row)),
    relativeWidth: over((row) => relative(row.width, row)),
    pooled: {
      cv: ofTypical(mse && Math.sqrt(mse)),
      relativeBias: ofTypical(over(({ bias }) => bias && Math.abs(bias))),
      relativeWidth: ofTypical(over((row) => row.width)),
    },
    coverage: hasIntervals ? over((row) => row.coverage ?? 0) : null,
    worstArea: hasIntervals ? worst.area : null,
    worstCoverage: hasIntervals ? (worst.coverage ?? 0) : null,
    failureRate: failures / (samples + failures),
  };
}
