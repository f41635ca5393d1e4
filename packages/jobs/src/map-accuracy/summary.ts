import { classLabel, countOf, type EstimateRow, formatNumber, formatPercent, listOf } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import { percentText } from "../shared/wording.ts";
import type { Agreement, MapAccuracyDetails } from "./results.ts";

/** The unit of `--statistic mean`. */
export const shares = "shares of the region";

interface Answers {
  /** The sentences on the figures, which go before the accuracy and after it. */
  lead: { before: string[]; after: string[] };
  n: number;
  rows: EstimateRow[];
  recommended: string;
  /** Whether some of the sampled land lies in no county. */
  hasRest: boolean;
}

function describeAgreement({ points, compared, agreeing, disagreeing, overallAccuracy }: Agreement): string {
  const range = `${formatPercent(overallAccuracy.lowest)} to ${formatPercent(overallAccuracy.highest)}`;
  return (
    `Of ${countOf(points, "point")}, ${countOf(compared, "has", "have")} more than one label: these agree at ${formatNumber(agreeing)}, and disagree at ${formatNumber(disagreeing)}.` +
    (disagreeing && overallAccuracy.lowest !== null
      ? ` Settling those could put the overall accuracy anywhere from ${range}.`
      : "")
  );
}

function describeCounties({ rows, recommended, hasRest }: Answers): string[] {
  const counties = new Set(
    rows.flatMap(({ area, estimator }) => (estimator === recommended ? (area ?? []) : [])),
  );
  const how: Record<string, string> = {
    "beta-binomial": `borrow strength from each other's points, and ${hasRest ? "with the land outside them " : ""}add up to the region's. Their intervals hold on average over the areas, not in each: one where the map is much worse than elsewhere can be missed`,
    direct:
      "rest on each one's own points alone. Their intervals are wide, and an area with no point has none",
  };
  if (!how[recommended]) return [];
  const districts = new Set(rows.flatMap(({ district }) => district ?? []));
  return [
    `The estimates for the ${countOf(counties.size, "area")} ${how[recommended]}.`,
    ...(districts.size ? ["Each district is the sum of its areas."] : []),
  ];
}

export function summarizeEstimate(
  answers: Answers,
  details: MapAccuracyDetails,
  level: number,
  classNames: ReadonlyMap<string, string>,
): string[] {
  const { lead, n } = answers;
  const labelOf = (code: string): string => classLabel(code, classNames.get(code));
  const { estimate, lower, upper } = details.overallAccuracy;
  const range = `${percentText(level)} interval ${formatPercent(lower)} to ${formatPercent(upper)}`;
  const summary = [
    ...lead.before,
    estimate === null
      ? `The figures rest on ${countOf(n, "point")}.`
      : `The map's overall accuracy is ${formatPercent(estimate)} (${range}), from ${countOf(n, "point")}.`,
    ...lead.after,
  ];
  if (details.design?.joinedBy === "place") summary.push("The labels were joined to the design by place.");
  if (details.agreement) summary.push(describeAgreement(details.agreement));
  summary.push(...describeCounties(answers));
  const left = sum(details.excludedAreas.map(({ area }) => area));
  if (left > 0) {
    const share = formatNumber((100 * left) / (left + details.regionArea), 2);
    summary.push(
      `The figures leave out ${share}% of the frame, which has no points: ${listOf(details.excludedAreas.toSorted((a, b) => b.area - a.area).map((item) => (details.strata ? item.class : labelOf(item.class))))}.`,
    );
  }
  return summary;
}
