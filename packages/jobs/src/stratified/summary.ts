import { countOf, formatNumber, formatPercent, printable, quote } from "@areaframe/base";
import { coverageSlack } from "@areaframe/core/diagnostics";
import { sum } from "@areaframe/core/statistics";
import type { StratifiedRanking } from "@areaframe/core/stratified";
import { askForEstimator, describeError, percentText } from "../shared/wording.ts";
import type { DrawDetails, EvaluateDetails } from "./results.ts";
import type { DrawOptions } from "./sampling-options.ts";

export function summarizeEvaluation(
  { standings, best, sharpest, usual }: StratifiedRanking,
  { strata, samples, listedEverySample, targetCv, designEffects }: EvaluateDetails,
  confidence: number,
): string[] {
  const { row } = best;
  const n = countOf(sum(strata.map((stratum) => stratum.n)), "unit");
  const gain =
    row.estimator !== "expansion" && row.efficiency
      ? `, and is ${formatNumber(row.efficiency, 2)} times as efficient as expansion`
      : "";
  const over = listedEverySample
    ? `all ${countOf(samples, "possible sample")}`
    : countOf(samples, "simulated sample");
  const caution =
    (row.coverage ?? 0) < confidence - coverageSlack ? ", which is too seldom: sample more units" : "";
  const summary = [
    `Use ${row.estimator}: with ${n} it estimates ${printable(row.variable)} with ${describeError(row)}${gain}.`,
    `Its ${percentText(confidence)} intervals hold the truth in ${formatPercent(row.coverage ?? 0)} of ${over}${caution}.`,
  ];
  if (sharpest !== best && sharpest.error < best.error && sharpest.coverage >= confidence - coverageSlack) {
    summary.push(
      `The ${sharpest.row.estimator} estimator has a smaller error, but by too little to set aside the usual one.`,
    );
  } else if (sharpest !== best && sharpest.error < best.error) {
    const held = formatPercent(sharpest.coverage);
    summary.push(
      `The ${sharpest.row.estimator} estimator has a smaller error, but its intervals hold the truth as seldom as ${held} of the time.`,
    );
  } else if (standings.length > 1) {
    const items = designEffects.length > 1 ? " over all the items" : "";
    summary.push(`No estimator whose intervals hold as often has a clearly smaller error${items}.`);
  }
  if (best !== usual) summary.push(askForEstimator("stratified", usual.row.estimator, row.estimator));
  const gains = standings
    .filter((standing) => standing === best || standing.row.estimator === "expansion")
    .flatMap(({ row: { estimator, gainFromBalance } }) =>
      gainFromBalance ? `${estimator} ${formatNumber(gainFromBalance, 3)} times` : [],
    );
  if (gains.length)
    summary.push(`Balance makes ${gains.join(" and ")} as efficient as with simple random selection.`);
  const needs = standings.flatMap(({ row: { estimator, nForTargetCv, flags } }) => {
    const doubt = flags.includes("target-size-optimistic") ? " or more" : "";
    return nForTargetCv === null ? [] : `${formatNumber(nForTargetCv)}${doubt} with ${estimator}`;
  });
  if (targetCv && needs.length)
    summary.push(`The units needed for a CV of ${percentText(targetCv)} are ${needs.join(", ")}.`);
  return summary;
}

function describeRotation(
  { round, kept, added, dropped }: NonNullable<DrawDetails["rotation"]>,
  { selection }: DrawOptions,
): string[] {
  return [
    `This is round ${round}: ${formatNumber(kept)} kept, ${formatNumber(added)} new and ${formatNumber(dropped)} dropped. The sheet says which are new, and since which round each has been in.`,
    ...(selection === "balanced"
      ? ["Its errors will be those of a simple random sample, with no credit for balance."]
      : []),
  ];
}

export function summarizeDraw(
  { strata, weightColumn, rotation }: DrawDetails,
  options: DrawOptions,
  seed: number,
  isAreaFrame: boolean,
): string[] {
  const [drawn, units] = [sum(strata.map(({ n }) => n)), sum(strata.map(({ size }) => size))];
  const within = options.stratum ? `, within ${countOf(strata.length, "stratum", "strata")}` : "";
  const how = {
    simple: "at random",
    systematic: "systematically",
    balanced: "at random, spread evenly over the ground",
  }[options.selection];
  const flags = `${options.stratum ? `--stratum ${quote(options.stratum)} ` : ""}--weight ${weightColumn}`;
  return [
    `Drew ${formatNumber(drawn)} of ${countOf(units, "unit")} ${how}${within}.`,
    ...(rotation ? describeRotation(rotation, options) : []),
    `The same options with --seed ${seed} draw them again.`,
    isAreaFrame
      ? `Fill in the observations, keep every row, and run acreage with the sample as --segments and the frame's GeoJSON as --strata. Without the map, run estimate stratified with ${flags}.`
      : `Fill in the observations, keep every row, and run estimate stratified with ${flags}.`,
  ];
}
