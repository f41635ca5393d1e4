import {
  type AreaAverage,
  countOf,
  type EstimateRow,
  formatFixed,
  formatNumber,
  formatPercent,
  formatToError,
  isRegion,
  printable,
  quote,
} from "@areaframe/base";
import { type Ranking, rankEstimators } from "@areaframe/core/diagnostics";
import { isModelled } from "@areaframe/core/small-area";
import { describeEstimate, describeInterval, percentText } from "../shared/wording.ts";
import type { EstimationOptions } from "./options.ts";
import type { VariableDetails } from "./results.ts";

const mostCropsNamed = 4;
const onAverage =
  "The intervals hold on average over the areas; --estimator survey-regression gives wider ones, which hold in each.";

/** The region's figure, the areas' precision and the worth of the map, in that order. */
export function summarize(
  rows: EstimateRow[],
  variables: VariableDetails[],
  recommended: string,
  options: EstimationOptions,
): string[] {
  const own = rows.filter(({ estimator }) => estimator === recommended);
  const regions = own.filter(isRegion);
  const answer =
    options.unit && regions[0].estimate !== null
      ? describeAreas(regions, options.unit, options.confidence)
      : describeEstimate(regions[0], options, "segment");
  const lead = withScaling(answer, variables[0], recommended);
  const areas = own.filter(({ area, variable }) => area !== null && variable === variables[0].variable);
  const subject = variables.length > 1 ? ` for ${printable(variables[0].variable)}` : "";
  const caveat =
    (recommended === "hierarchical" || isModelled(recommended)) && areas.some(({ se }) => se)
      ? [onAverage]
      : [];
  return [lead, precisionOf(areas, recommended, subject), ...worthOfMap(variables[0], subject), ...caveat];
}

/** With a benchmark, the answer goes on to what the survey itself found. */
function withScaling(answer: string, { benchmark }: VariableDetails, recommended: string): string {
  const scaling = benchmark?.find(({ estimator }) => estimator === recommended);
  if (!scaling?.factor) return answer;
  const { estimate, se, factor } = scaling;
  return `${answer.replace(/\.$/, "")}; the survey's own total is ${formatToError(estimate, se)}, so each area was multiplied by ${formatNumber(factor)}.`;
}

/** "The region has 1,246,000 hectares of wheat (95% interval …)." A column's name need not say the unit again. */
function describeAreas(rows: EstimateRow[], unit: "hectares" | "acres", confidence: number): string {
  const word = `(?:area|${unit === "acres" ? "acres?|acreage|ac" : "hectares?|ha"})`;
  const unitInName = new RegExp(`^${word}(?:[ _]+|$)|[ _]+${word}$| *\\(${word}\\)$`, "gi");
  const amounts = rows
    .filter(({ estimate }) => estimate !== null)
    .slice(0, mostCropsNamed)
    .map((row) => {
      const crop = printable(row.variable.replace(unitInName, "")) || "the crop";
      return describeInterval(row, confidence, `${unit} of ${crop}`);
    });
  const official = rows[0].flags.includes("official-total") ? ", the official figure" : "";
  return `The region has ${amounts.join(" and ")}${official}.`;
}

function precisionOf(areas: EstimateRow[], estimator: string, subject: string): string {
  const cvs = areas.flatMap(({ cv }) => cv ?? []).sort((a, b) => a - b);
  const unsampled = areas.filter(({ flags }) => flags.includes("unsampled")).length;
  const counted = `${countOf(areas.length, "area")}${unsampled ? ` (${formatNumber(unsampled)} with no sample)` : ""}`;
  if (cvs.length === 0) return `For the ${counted}, ${estimator} gives no CV${subject}; the flags say why.`;
  const [least, most] = [cvs[0], cvs[cvs.length - 1]].map((cv) => formatPercent(cv));
  const range = least === most ? `a CV of ${least}` : `CVs from ${least} to ${most}`;
  return `For the ${counted}, ${estimator} gives ${range}${subject}.`;
}

function worthOfMap({ rSquared, gain }: VariableDetails, subject: string): string[] {
  if (rSquared === null) return [];
  const fit = `The map explains ${formatPercent(rSquared, rSquared > 0.99 ? 1 : 0)} of the variation between segments${subject} (r² ${formatFixed(rSquared, rSquared > 0.99 ? 3 : 2)})`;
  if (gain === null) return [`${fit}.`];
  if (gain < 1.05) return [`${fit}, and adds no precision to the region's total.`];
  return [
    `${fit}; the survey alone would have ${formatNumber(gain, 2)} times the variance in the region's total.`,
  ];
}

type Judged = AreaAverage & { cv: number };

const mostFailures = 0.05;
/** Within 15% in root MSE, the better worst area is worth more than the smaller error. */
const tolerance = 1.15;

function rank(averages: Judged[], confidence: number): Ranking<Judged & { error: number }> {
  const standings = averages
    .toSorted((a, b) => a.cv - b.cv)
    .map((one) => ({
      ...one,
      error: one.cv,
      fails: one.failureRate > mostFailures,
      width: one.relativeWidth,
    }));
  return rankEstimators(standings, { confidence, tolerance });
}

/** What is said of the estimator that errs least, where another is recommended. */
function objectionTo({ passedOver, narrowest, best }: ReturnType<typeof rank>): string | undefined {
  const [rival, step] = [...passedOver].sort(([a], [b]) => a.cv - b.cv)[0] ?? [];
  if (!rival || rival.cv >= best.cv) return undefined;
  const times = (rival.relativeWidth ?? Infinity) / narrowest;
  const reasons: Partial<Record<typeof step, string>> = {
    fails: `${percent(rival.failureRate)} of samples give it no estimate`,
    coverage:
      rival.coverage === null
        ? "it has no intervals"
        : `its intervals hold only ${percent(rival.coverage)} of the time`,
    width: Number.isFinite(times)
      ? `its intervals are ${formatNumber(times, 2)} times as wide as they need be`
      : "its intervals are wider than they need be",
  };
  const reason =
    reasons[step] ??
    `in its worst area its intervals hold only ${percent(rival.worstCoverage ?? 0)} of the time`;
  return `${rival.estimator} errs less (${formatPercent(rival.cv)}), but ${reason}.`;
}

function percent(share: number | null): string {
  return formatPercent(share, 0);
}

/** Which estimator to use for the first variable and why, and which for the others. */
export function adviseOn(
  averages: AreaAverage[],
  confidence: number,
  labels?: ReadonlyMap<string | null, string>,
): { summary: string[]; recommended?: string } {
  const variables = [...new Set(averages.map(({ variable }) => variable))];
  const judged = variables
    .map((variable) => averages.filter((one): one is Judged => one.variable === variable && one.cv !== null))
    .filter((own) => own.length > 0);
  if (judged.length === 0) {
    return {
      summary: ["No estimator can be judged: every area's truth is zero, or no sample gave an estimate."],
    };
  }
  const [own, ...others] = judged;
  const ranking = rank(own, confidence);
  const { best } = ranking;
  const subject = variables.length > 1 ? ` for ${printable(best.variable)}` : "";
  const direct = own.find(({ estimator }) => estimator === "direct");
  const against =
    direct && best.estimator !== "direct"
      ? `, against ${formatPercent(direct.cv)} from the survey alone`
      : "";
  const summary = [
    `Use ${best.estimator}${subject}: its root MSE averages ${formatPercent(best.cv)} of an area's total${against}.`,
    best.coverage === null
      ? "It gives no intervals with this design."
      : `Its ${percentText(confidence)} intervals hold the truth ${percent(best.coverage)} of the time on average, and ${percent(best.worstCoverage)} in the worst area, ${quote(labels?.get(best.worstArea) ?? best.worstArea)}.`,
  ];
  if (own.length > 1) summary.push(objectionTo(ranking) ?? "No other estimator errs less.");
  const more = others
    .slice(0, 5)
    .map((one) => `${rank(one, confidence).best.estimator} for ${printable(one[0].variable)}`);
  if (more.length) summary.push(`Use ${more.join(", ")}.`);
  return { summary, recommended: best.estimator };
}
