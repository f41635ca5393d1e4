import { keepingUsual, rankEstimators } from "../diagnostics/index.ts";
import { sum } from "../statistics/index.ts";
import type { PreparedDesign } from "./design.ts";
import { type StratifiedEstimator, stratifiedEstimators, usesAuxiliary } from "./estimators.ts";
import type { StratifiedEvaluateRow } from "./evaluate.ts";

/** With fewer degrees of freedom than this, what an auxiliary gains is lost in fitting it. */
export const degreesForAuxiliary = 10;

/** The estimator to lead with follows from the design alone. A choice by the observed values would bias it. */
export function leadingEstimator(
  estimators: readonly StratifiedEstimator[],
  design: Pick<PreparedDesign, "degreesOfFreedom">,
): StratifiedEstimator {
  const isSound = (name: StratifiedEstimator): boolean =>
    !usesAuxiliary(name) || design.degreesOfFreedom >= degreesForAuxiliary;
  const preferred = estimators.toSorted(
    (a, b) => stratifiedEstimators[a].preference - stratifiedEstimators[b].preference,
  );
  return preferred.find(isSound) ?? estimators[0];
}

/** How one estimator did over all the items. */
export interface ItemsStanding {
  /** Its row for the first item. */
  row: StratifiedEvaluateRow;
  /** Its mean MSE, each item's taken relative to that item's worst. */
  error: number;
  /** Its lowest coverage. */
  coverage: number;
}

function standingsOf(rows: StratifiedEvaluateRow[]): ItemsStanding[] {
  const worst = new Map<string, number>();
  for (const { variable, mse } of rows) worst.set(variable, Math.max(worst.get(variable) ?? 0, mse ?? 0));
  return rows
    .filter(({ variable }) => variable === rows[0].variable)
    .map((row) => {
      const own = rows.filter(({ estimator }) => estimator === row.estimator);
      const errors = own.map(({ mse, variable }) => (mse ?? Number.NaN) / (worst.get(variable) || 1));
      const fails = own.some(({ flags }) => flags.includes("sometimes-undefined"));
      const coverage = own.reduce((least, item) => Math.min(least, item.coverage ?? 0), 1);
      return { row, error: fails ? Infinity : sum(errors), coverage };
    });
}

export interface StratifiedRanking {
  standings: ItemsStanding[];
  /** The one to use, and the one that would be were coverage of no account. */
  best: ItemsStanding;
  sharpest: ItemsStanding;
  /** The one that `estimate` leads with. It is the best, unless another is clearly better. */
  usual: ItemsStanding;
}

export function rankStratified(
  rows: StratifiedEvaluateRow[],
  confidence: number,
  lead: StratifiedEstimator,
): StratifiedRanking {
  const standings = standingsOf(rows);
  const byError = rankEstimators(standings.map((standing) => ({ standing, error: standing.error })));
  const usual = standings.find(({ row }) => row.estimator === lead) ?? standings[0];
  return {
    standings,
    usual,
    best: keepingUsual(rankEstimators(standings, { confidence }), usual, 2).best,
    sharpest: byError.best.standing,
  };
}
