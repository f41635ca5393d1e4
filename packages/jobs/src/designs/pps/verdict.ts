import { formatNumber, formatPercent, printable } from "@areaframe/base";
import { describeError } from "../../shared/wording.ts";
import type { EvaluatePpsRow } from "./results.ts";

/** A simpler estimator is chosen unless another has this much less MSE: Boyd thought slight gains not worth the work. */
const worthwhileGain = 1.05;

/** The MSE that a survey should expect: the simulated one where the formula is known to fall short of it. */
function expectedMse({ mse, simulatedMse, flags }: EvaluatePpsRow): number {
  if (flags.includes("simulation-differs")) return simulatedMse ?? Infinity;
  if (flags.includes("known-slope")) return Math.max(mse ?? Infinity, simulatedMse ?? Infinity);
  return mse ?? Infinity;
}

function isSameDesign(a: EvaluatePpsRow, b: EvaluatePpsRow): boolean {
  return a.psu === b.psu && a.stratifiedBy === b.stratifiedBy && a.stratumCount === b.stratumCount;
}

/** Of one variable's rows, the best design's simplest estimator that is about as good as any. */
export function chooseBest(rows: EvaluatePpsRow[]): EvaluatePpsRow {
  const least = rows.reduce((a, b) => (expectedMse(b) < expectedMse(a) ? b : a));
  const simpler = rows.filter((row) => isSameDesign(row, least) && row.substratifiedBy === null);
  return simpler.find((row) => expectedMse(row) <= worthwhileGain * expectedMse(least)) ?? least;
}

function designOf({ psu, stratifiedBy, stratumCount }: EvaluatePpsRow): string {
  const formed = stratifiedBy === null ? "" : ` in ${stratumCount} strata by ${stratifiedBy}`;
  return printable(`${psu} as PSU${formed}`);
}

function estimatorOf({ estimator, substratifiedBy }: EvaluatePpsRow): string {
  return substratifiedBy === null
    ? `the ${estimator} estimator`
    : `sub-stratifying by ${printable(substratifiedBy)}`;
}

/** `rows` are the first variable's, and `best` holds each variable's winner. */
export function summarize(rows: EvaluatePpsRow[], best: EvaluatePpsRow[]): string[] {
  const [winner, ...others] = best;
  const hasDesigns = rows.some((row) => !isSameDesign(row, winner));
  const nameOf = (row: EvaluatePpsRow): string =>
    `${estimatorOf(row)}${hasDesigns ? ` with ${designOf(row)}` : ""}`;
  const cv = describeError(winner, winner.flags.includes("between-only") ? "between-PSU " : "");
  const simulated = winner.flags.includes("simulation-differs")
    ? ` (in simulation, ${describeError({ ...winner, mse: expectedMse(winner) })})`
    : "";
  const variable = printable(winner.variable);
  if (rows.length === 1) return [`For ${variable}, ${nameOf(winner)} has ${cv}${simulated}.`];
  const against = winner === rows[0] ? "" : `, against ${describeError(rows[0])} for ${nameOf(rows[0])}`;
  const own = rows.filter((row) => isSameDesign(row, winner));
  const dissenting = others.filter((row) => nameOf(row) !== nameOf(winner));
  const named = dissenting.slice(0, 2).map((row) => `for ${printable(row.variable)} it is ${nameOf(row)}`);
  return [
    `For ${variable} the best choice is ${nameOf(winner)}: ${cv}${simulated}${against}.`,
    own.length > 1 && whyEstimator(winner, own[0]),
    hasDesigns && whyDesign(own[0], rows),
    named.length > 0 && `The best choice differs by item: ${named.join(", and ")}.`,
  ].filter((sentence) => sentence !== false);
}

function whyEstimator(winner: EvaluatePpsRow, unbiased: EvaluatePpsRow): string {
  if (winner === unbiased)
    return "No other estimator gains more than 5% on it in MSE, and it is the simplest.";
  if (!unbiased.variance) return "It has the smaller error in simulation.";
  const removed = formatPercent(1 - (winner.variance ?? 0) / (unbiased.variance ?? 0), 0);
  const cause = winner.substratifiedBy === null ? "The auxiliary accounts" : "The sub-strata account";
  const bias =
    winner.bias && winner.truth
      ? `, for a bias of ${formatPercent(winner.bias / winner.truth, 2)} of the total`
      : "";
  return `${cause} for ${removed} of the unbiased estimator's variance${bias}.`;
}

/** Designs are compared on their unbiased rows, which show how alike the PSUs of a stratum are. */
function whyDesign(own: EvaluatePpsRow, rows: EvaluatePpsRow[]): string {
  const rivals = rows.filter((row) => row.estimator === "unbiased" && row !== own);
  const next = rivals.reduce((a, b) => (expectedMse(b) < expectedMse(a) ? b : a));
  const comparison = `the unbiased estimator has ${describeError(own)}, and ${describeError(next)} with ${designOf(next)}`;
  if (expectedMse(next) <= expectedMse(own)) return `The design alone does not win: ${comparison}.`;
  const extra = Number(own.stratumCount) - Number(next.stratumCount);
  if (extra > 0)
    return `This design draws ${formatNumber(extra)} more PSUs, at a cost that is not counted: ${comparison}.`;
  return `In this design the PSUs of a stratum are most alike for their size: ${comparison}.`;
}
