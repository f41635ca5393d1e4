import type { EstimateRow, EvaluateRow } from "@areaframe/base";
import { rankEstimators } from "../diagnostics/index.ts";
import { type AdaptiveEstimator, formOf, isRatio } from "./estimators.ts";
import type { SimpleRandomBaseline } from "./evaluate.ts";

function byPreference<Row extends { estimator: string }>(rows: readonly Row[]): Row[] {
  const preferenceOf = (row: Row): number => formOf(row.estimator as AdaptiveEstimator).preference;
  return rows.toSorted((a, b) => preferenceOf(a) - preferenceOf(b));
}

function isRatioRow({ estimator }: { estimator: string }): boolean {
  return isRatio(estimator as AdaptiveEstimator);
}

/** Of one variable's rows, that of the most preferred estimator, whatever the sample holds. */
export function leadingRow(rows: readonly EstimateRow[]): EstimateRow {
  return byPreference(rows)[0];
}

/** The most preferred estimator that no other beats by more than the simulation can tell. */
function bestOf(rows: readonly EvaluateRow[]): EvaluateRow {
  const standings = byPreference(rows).map((row) => ({
    row,
    error: row.mse ?? Infinity,
    noise: row.monteCarloError?.mse ?? 0,
    fails: row.flags.includes("sometimes-undefined"),
  }));
  return rankEstimators(standings, { tolerance: 1 + 1e-9 }).best.row;
}

/** An estimator beside its like on a simple random sample of the same expected size. */
export interface Contest {
  row: EvaluateRow;
  isRatio: boolean;
  rivalVariance: number;
  /** The rival's variance over this MSE; null if either is lacking. */
  efficiency: number | null;
}

export interface AdaptiveComparison {
  best: EvaluateRow;
  /** Whether its intervals hold less often than they say, by more than the simulation can tell. */
  coversTooSeldom: boolean;
  /** The contest that judges the design: without the auxiliary, unless only ratios were evaluated. */
  judged: Contest;
  /** That of the best ratio, if it is not the one judged. */
  assisted?: Contest;
  /** Null if it is too close to tell. */
  pays: boolean | null;
}

/** Whether the design pays, for one variable. A ratio is set against a ratio, so that x earns the design no credit. */
export function compareWithSimpleRandom(
  rows: readonly EvaluateRow[],
  baseline: SimpleRandomBaseline,
  confidence: number,
): AdaptiveComparison {
  const [judged, assisted] = [false, true].flatMap((isRatio): Contest[] => {
    const own = rows.filter((row) => isRatioRow(row) === isRatio);
    if (!own.length) return [];
    const row = bestOf(own);
    const rivalVariance = isRatio ? (baseline.ratioVariance as number) : baseline.variance;
    const efficiency = row.mse && Number.isFinite(rivalVariance) ? rivalVariance / row.mse : null;
    return [{ row, isRatio, rivalVariance, efficiency }];
  });
  const saving = judged.rivalVariance - (judged.row.mse ?? Number.NaN);
  const monteCarloMargin = 2 * (judged.row.monteCarloError?.mse ?? 0) + 1e-9 * judged.rivalVariance;
  const best = bestOf(rows);
  const leastCoverage = confidence - 0.01 - 2 * (best.monteCarloError?.coverage ?? 0);
  return {
    best,
    coversTooSeldom: best.coverage !== null && best.coverage < leastCoverage,
    judged,
    assisted,
    pays: Math.abs(saving) > monteCarloMargin ? saving > 0 : null,
  };
}
