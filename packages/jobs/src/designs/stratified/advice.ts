import { countOf, formatNumber, formatPercent, printable } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { describeError, percentText } from "../../shared/wording.ts";
import type { EvaluateDetails, StratifiedEvaluateRow } from "./evaluate-job.ts";

/** How one estimator did over all the items. */
interface Standing {
  /** Its row for the first item. */
  row: StratifiedEvaluateRow;
  /** Its mean MSE, each item's taken relative to that item's worst. */
  error: number;
  /** Its lowest coverage. */
  coverage: number;
}

function standingsOf(rows: StratifiedEvaluateRow[]): Standing[] {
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

/** The first, which is the simplest, of those within 5% of the least MSE. */
function simplestOfBest(standings: Standing[]): Standing {
  const least = Math.min(...standings.map(({ error }) => error));
  return standings.find(({ error }) => error <= 1.05 * least) ?? standings[0];
}

/**
 * Recommends the estimator of least MSE among those that every sample gives and whose intervals come within
 * 5 points of their level, or where none does, within 2 points of the best coverage.
 */
export function adviseOn(
  rows: StratifiedEvaluateRow[],
  { strata, samples, listedEverySample, targetCv }: EvaluateDetails,
  confidence: number,
): { summary: string[]; recommended: string } {
  const standings = standingsOf(rows);
  const defined = standings.filter(({ error }) => Number.isFinite(error));
  const bestCoverage = Math.max(...defined.map(({ coverage }) => coverage));
  const floor = bestCoverage >= confidence - 0.05 ? confidence - 0.05 : bestCoverage - 0.02;
  const honest = defined.filter(({ coverage }) => coverage >= floor);
  const chosen = simplestOfBest(honest.length ? honest : standings);
  const sharpest = simplestOfBest(standings);
  const { row } = chosen;
  const first = standings.map((standing) => standing.row);

  const n = countOf(sum(strata.map((stratum) => stratum.n)), "unit");

  const gain =
    row.estimator !== "expansion" && row.efficiency
      ? `, and is ${formatNumber(row.efficiency, 2)} times as efficient as expansion`
      : "";
  const over = listedEverySample
    ? `all ${countOf(samples, "possible sample")}`
    : countOf(samples, "simulated sample");
  const caution = (row.coverage ?? 0) < confidence - 0.05 ? ", which is too seldom: sample more units" : "";
  const summary = [
    `Use ${row.estimator}: with ${n} it estimates ${printable(row.variable)} with ${describeError(row)}${gain}.`,
    `Its ${percentText(confidence)} intervals hold the truth in ${formatPercent(row.coverage ?? 0)} of ${over}${caution}.`,
  ];
  if (sharpest !== chosen && sharpest.error < chosen.error) {
    const held = formatPercent(sharpest.coverage);
    summary.push(
      `The ${sharpest.row.estimator} estimator has a smaller error, but its intervals hold the truth as seldom as ${held} of the time.`,
    );
  } else if (standings.length > 1) {
    const items = rows.length > first.length ? " over all the items" : "";
    summary.push(
      `It is the simplest choice whose MSE is within 5% of the least${items}, leaving aside any whose intervals miss more often.`,
    );
  }
  const needs = first.flatMap(({ estimator, nForTargetCv, flags }) => {
    const doubt = flags.includes("target-size-optimistic") ? " or more" : "";
    return nForTargetCv === null ? [] : `${formatNumber(nForTargetCv)}${doubt} with ${estimator}`;
  });
  if (targetCv && needs.length)
    summary.push(`The units needed for a CV of ${percentText(targetCv)} are ${needs.join(", ")}.`);
  return { summary, recommended: row.estimator };
}
