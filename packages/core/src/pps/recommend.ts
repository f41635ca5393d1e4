import type { EstimateRow, EvaluateRow } from "@areaframe/base";
import { rankEstimators } from "../diagnostics/index.ts";
import { type PpsEstimator, ppsEstimators } from "./estimators.ts";

type SimulatedRow = EvaluateRow & { simulatedMse: number | null };

/** The MSE that a survey should expect: the simulated one where the formula is known to fall short of it. */
export function expectedMse({ mse, simulatedMse, flags }: SimulatedRow): number {
  if (flags.includes("simulation-differs")) return simulatedMse ?? Infinity;
  if (flags.includes("known-slope")) return Math.max(mse ?? Infinity, simulatedMse ?? Infinity);
  return mse ?? Infinity;
}

export function leastInError<Row extends SimulatedRow>(rows: readonly Row[]): Row {
  return rows.reduce((a, b) => (expectedMse(b) < expectedMse(a) ? b : a));
}

/** Of one variable's rows, the best design's simplest estimator that is about as good as any. */
export function bestChoice<Row extends SimulatedRow>(
  rows: readonly Row[],
  isSameDesign: (a: Row, b: Row) => boolean,
): Row {
  const least = leastInError(rows);
  const standings = rows
    .filter((row) => isSameDesign(row, least))
    .map((row) => ({ row, error: expectedMse(row), traits: ppsEstimators[row.estimator as PpsEstimator] }))
    // No item is simpler to sub-stratify by than another, so only the best of them competes.
    .filter(({ row, traits }) => traits.needs !== "substrata" || row === least)
    .sort((a, b) => a.traits.preference - b.traits.preference);
  return rankEstimators(standings).best.row;
}

/** The share of another estimator's variance that this one removes. */
export function varianceRemoved(row: EvaluateRow, other: EvaluateRow): number {
  return 1 - (row.variance ?? 0) / (other.variance ?? 0);
}

/** The ratio if there is one, or else the first row. To choose by the sample's own figures would flatter the error. */
export function leadingRow(rows: EstimateRow[]): EstimateRow {
  return rows.find(({ estimator }) => estimator === "ratio") ?? rows[0];
}
