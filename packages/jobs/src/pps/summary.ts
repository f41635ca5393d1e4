import { countOf, type EstimateRow, formatNumber, formatPercent, printable, quote } from "@areaframe/base";
import { expectedMse, leastInError, varianceRemoved } from "@areaframe/core/pps";
import { describeError, describeEstimate } from "../shared/wording.ts";
import { isSameDesign } from "./designs.ts";
import { type EstimateOptions, probabilityColumn, substratumColumn } from "./options.ts";
import type { PpsSample } from "./read-sample.ts";
import type { AddedColumns, DrawPpsDetails, EvaluatePpsRow } from "./results.ts";

export function summarizeEstimate(lead: EstimateRow, sample: PpsSample, options: EstimateOptions): string[] {
  const strata = countOf(sample.stratumCount, "stratum", "strata");
  const how =
    options.collapse === undefined
      ? "in pairs, by the order of their names"
      : `by ${printable(options.collapse)}`;
  const isDoubtful = lead.flags.includes("skewed-sample") || lead.flags.includes("x-total-mismatch");
  return [
    describeEstimate(lead, options, "unit"),
    `It rests on ${countOf(sample.n, "row")} from one PSU in ${sample.stratumCount > 1 ? "each of " : ""}${strata}.`,
    ...(lead.flags.includes("conservative-variance")
      ? [`Strata were collapsed ${how}${isDoubtful ? "" : ", so the error is likely overstated"}.`]
      : []),
  ];
}

export function summarizeDraw(
  { stratumColumn, psuColumn, strata }: DrawPpsDetails,
  added: AddedColumns,
  { rowCount, rate, seed }: { rowCount: number; rate?: number; seed: number },
): string[] {
  const flags = [
    `--stratum ${quote(stratumColumn)} --psu ${quote(psuColumn)} --weight ${added.weight}`,
    added.probability !== probabilityColumn && `--psu-probability ${added.probability}`,
    added.substratum && added.substratum !== substratumColumn && `--substratum ${added.substratum}`,
  ];
  const taken = rate
    ? `${countOf(rowCount, "segment")} within them, at an overall rate of ${formatNumber(rate)}`
    : `all ${countOf(rowCount, "row")} of them`;
  return [
    `Drew one PSU from each of ${countOf(strata.length, "stratum", "strata")}, and ${taken}.`,
    `The same options with --seed ${seed} draw them again.`,
    `Fill in the observations, keep every row, and run estimate pps with ${flags.filter(Boolean).join(" ")}.`,
  ];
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
export function summarizeEvaluation(rows: EvaluatePpsRow[], best: EvaluatePpsRow[]): string[] {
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
  const removed = formatPercent(varianceRemoved(winner, unbiased), 0);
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
  const next = leastInError(rivals);
  const comparison = `the unbiased estimator has ${describeError(own)}, and ${describeError(next)} with ${designOf(next)}`;
  if (expectedMse(next) <= expectedMse(own)) return `The design alone does not win: ${comparison}.`;
  const extra = Number(own.stratumCount) - Number(next.stratumCount);
  if (extra > 0)
    return `This design draws ${formatNumber(extra)} more PSUs, at a cost that is not counted: ${comparison}.`;
  return `In this design the PSUs of a stratum are most alike for their size: ${comparison}.`;
}
