import {
  countOf,
  type EvaluateRow,
  formatFixed,
  formatNumber,
  formatPercent,
  printable,
} from "@areaframe/base";
import { type AdaptiveEstimator, formOf, type SimpleRandomBaseline } from "@areaframe/core/adaptive";
import { describeError, percentText } from "../../shared/wording.ts";
import { byPreference } from "./choose-estimators.ts";
import type { EvaluateAdaptiveDetails } from "./evaluate.ts";

type Facts = Pick<
  EvaluateAdaptiveDetails,
  | "initialSize"
  | "expectedFinalSize"
  | "finalSizeDeviation"
  | "networkCount"
  | "expectedNetworks"
  | "noNetworkChance"
>;

/** The most preferred estimator that no other beats by more than the simulation can tell. */
function bestOf(rows: EvaluateRow[]): EvaluateRow | undefined {
  const defined = rows.filter((row) => !row.flags.includes("sometimes-undefined"));
  const rivals = defined.length ? defined : rows;
  const least = Math.min(...rivals.map((row) => row.mse ?? Infinity));
  const level = rivals.filter(
    (row) => (row.mse ?? Infinity) - (row.monteCarloError?.mse ?? 0) <= least * (1 + 1e-9),
  );
  const [name] = byPreference(level.map((row) => row.estimator as AdaptiveEstimator));
  return level.find((row) => row.estimator === name);
}

/** Whether the design pays, for one variable. A ratio is set against a ratio, so that x earns the design no credit. */
export function verdictOn(
  rows: EvaluateRow[],
  baseline: SimpleRandomBaseline,
  facts: Facts,
  confidence: number,
): { summary: string[]; recommended: string; pays: boolean | null } {
  const isRatio = (row: EvaluateRow): boolean =>
    formOf(row.estimator as AdaptiveEstimator).ratio !== undefined;
  const ratio = bestOf(rows.filter(isRatio));
  const judged = (bestOf(rows.filter((row) => !isRatio(row))) ?? ratio) as EvaluateRow;
  const rivalOf = (row: EvaluateRow): number =>
    isRatio(row) ? (baseline.ratioVariance as number) : baseline.variance;
  const errorOf = (mse: number | null): string => describeError({ mse, truth: judged.truth });
  const saving = rivalOf(judged) - (judged.mse ?? Number.NaN);
  const doubt = 2 * (judged.monteCarloError?.mse ?? 0) + 1e-9 * rivalOf(judged);
  const pays = Math.abs(saving) > doubt ? saving > 0 : null;
  const verdict = pays === null ? "neither clearly pays nor loses" : pays ? "pays" : "does not pay";
  const efficiency =
    judged.mse && Number.isFinite(rivalOf(judged))
      ? ` (efficiency ${formatFixed(rivalOf(judged) / judged.mse, 2)})`
      : "";
  const best = bestOf(rows) as EvaluateRow;
  const summary = [
    `For ${printable(judged.variable)} the adaptive design ${verdict}: ${judged.estimator} has ` +
      `${errorOf(judged.mse)}, against ${errorOf(rivalOf(judged))} for ${isRatio(judged) ? "the ratio estimator on " : ""}` +
      `a simple random sample of the same expected size${efficiency}.`,
    `${countOf(facts.initialSize, "initial unit")} grow to ${formatNumber(facts.expectedFinalSize, 3)} on average ` +
      `(standard deviation ${formatNumber(facts.finalSizeDeviation, 2)}) and find ${formatNumber(facts.expectedNetworks, 2)} ` +
      `of ${countOf(facts.networkCount, "network")}; ${formatPercent(facts.noNetworkChance)} of samples find none.`,
  ];
  if (best.coverage !== null) {
    const isShort = best.coverage < confidence - 0.01 - 2 * (best.monteCarloError?.coverage ?? 0);
    summary.push(
      `The ${percentText(confidence)} intervals of ${best.estimator} hold the truth in ` +
        `${isShort ? "only " : ""}${formatPercent(best.coverage, 0)} of samples.`,
    );
  }
  if (ratio && ratio !== judged) {
    summary.push(
      `With the auxiliary, ${ratio.estimator} has ${errorOf(ratio.mse)}, against ` +
        `${errorOf(rivalOf(ratio))} for the ratio estimator on the simple random sample.`,
    );
  }
  return { summary, recommended: best.estimator, pays };
}
