import { classLabel, countOf, formatNumber, formatPercent, quote } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { ha } from "../land/table.ts";
import type { DrawPointsOptions } from "./options.ts";
import { usualAccuracy } from "./read-request.ts";
import type { Draw } from "./record-design.ts";
import type { DrawPointsDetails, MarginPlan } from "./results.ts";

/** Collect Earth Online takes no more plots in one project. */
const mostPlots = 5000;

function describeMargin(
  { class: name, className, target, expected, estimate, margin, isMet }: MarginPlan,
  confidence: number,
): string {
  const text = (share?: number | null): string => `±${formatPercent(share)}`;
  const subject = `class ${quote(classLabel(name, className ?? undefined))}`;
  const wanted = target === null ? "" : `, for a target of ${text(target)}`;
  const level = `at ${formatNumber(100 * confidence)}% confidence`;
  if (estimate === undefined)
    return `Expect a margin of ${text(expected)} for ${subject}, ${level}${wanted}.`;
  const found =
    margin === null
      ? `The labels give no margin yet for ${subject}`
      : `The labels give ${subject} ${ha(estimate)} ${text(margin)}, ${level}`;
  const short = target !== null && Number(expected) > target ? ", so it may take another round" : "";
  return `${found}${wanted}.${isMet ? "" : ` With the new points, expect ${text(expected)}${short}.`}`;
}

export function summarize(
  { classes, overallSe, unseenHectares, margins = [] }: DrawPointsDetails,
  { plan: { wanted }, ground: { seed, blind, borders }, earlier }: Draw,
  { targetSe, expectedAccuracy, confidence }: DrawPointsOptions,
): string[] {
  const sampled = classes.filter(({ n }) => n > 0);
  const points = sum(sampled.map(({ n }) => n));
  const area = ha(sum(sampled.map(({ hectares }) => hectares)));
  const premise =
    expectedAccuracy === undefined
      ? `If every class is ${formatPercent(usualAccuracy, 0)} right (see --expected-accuracy)`
      : "If the map is as accurate as expected";
  const added = points - (earlier?.points.length ?? 0);
  const drew = earlier
    ? `Added ${countOf(added, "point")} in round ${earlier.rounds.length + 1}, which makes ${formatNumber(points, 9)}`
    : `Drew ${countOf(points, "point")}`;
  const ofMargins = margins.map((own) => describeMargin(own, confidence));
  if (added === 0 && margins.every(({ isMet }) => isMet) && margins.length > 0)
    return [`The target is met with ${countOf(points, "point")}, so none was added.`, ...ofMargins];
  const isGuess = margins.some(({ estimate }) => estimate === undefined);
  const units = borders
    ? countOf(sampled.length, "stratum", "strata")
    : countOf(sampled.length, "class", "classes");
  return [
    `${drew} in ${units} that ${sampled.length > 1 ? "cover" : "covers"} ${area}, with seed ${seed}.`,
    targetSe !== undefined &&
      wanted !== undefined &&
      wanted < points &&
      `The target needs ${countOf(wanted, "point")}, and the minimum for each class adds the rest.`,
    ...ofMargins,
    margins.length > 0 &&
      `${isGuess ? "That rests on a guess of where the map is wrong, and the labels may give from a third of it to half as much again. So this is a first round: once" : "Once"} the points are labelled, run draw points with --design, --sample and --target-margin, which adds points or says that the target is met.`,
    overallSe !== null &&
      margins.length === 0 &&
      `${premise}, overall accuracy will have a standard error of ${formatPercent(overallSe, 2)}.`,
    unseenHectares > 0 &&
      `${ha(unseenHectares)} without data were left out, and the points say nothing of them.`,
    blind &&
      added > mostPlots &&
      `Collect Earth Online takes ${formatNumber(mostPlots)} plots in a project, so divide the file for it.`,
    margins.length === 0 &&
      "Label each point, then give estimate map-accuracy the labels and this draw's design.",
  ].filter((sentence) => sentence !== false);
}
