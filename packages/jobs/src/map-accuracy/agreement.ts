/** What became of the labels: those that agree and disagree, and the points that had to be left out. */

import { countOf, formatNumber, formatPercent, listOf, quote, type Warn } from "@areaframe/base";
import { atEachDate } from "./class-cells.ts";
import type { Point } from "./gather-points.ts";
import type { EstimateOptions } from "./options.ts";
import type { Agreement, LeftOut } from "./results.ts";

export type AgreementCounts = Omit<Agreement, "areas" | "overallAccuracy">;

function namesOf(points: readonly Point[]): string {
  const shown = points.slice(0, 8).map(({ name, first }) => (first.id === undefined ? name : listOf([name])));
  return `${shown.join(", ")}${points.length > shown.length ? ", …" : ""}`;
}

/** Nothing, if no point has two labels. */
function agreementAt(
  date: string | undefined,
  points: readonly Point[],
  disputes: EstimateOptions["disputes"],
  warn: Warn,
): AgreementCounts | undefined {
  const labelled = points.filter(({ parts }) => parts.length > 0);
  const plots = labelled.filter(({ parts }) => parts.length > 1).length;
  if (plots)
    warn(
      "plots-of-several-samples",
      `Several samples lie in each of ${countOf(plots, "plot")}. Such a plot counts as one point at its centre, shared among its samples' labels. If it is larger than a pixel, the accuracies are understated.`,
    );
  const compared = labelled.filter(({ parts }) => parts.some(({ length }) => length > 1));
  if (compared.length === 0) return undefined;
  const disputed = compared.filter(({ parts }) => parts.some((labels) => new Set(labels).size > 1));
  const rule =
    disputes === "majority"
      ? "A point takes its commonest label, and is shared if there is a tie, which a further label would settle."
      : "Each label counts as a share of its point.";
  const [when, range] =
    date === undefined
      ? ["", "see the range that the disagreements allow"]
      : [
          ` at ${quote(date)}`,
          `see the range that the disagreements allow, with --reference ${quote(date)} in place of --dates`,
        ];
  if (disputed.length)
    warn(
      "labels-disagree",
      `The labels of ${countOf(disputed.length, "point")} disagree${when} (${namesOf(disputed)}): ${formatPercent(disputed.length / compared.length)} of the ${formatNumber(compared.length)} labelled more than once. ${rule} The intervals take that as true, so ${range}.`,
    );
  return {
    points: labelled.length,
    compared: compared.length,
    agreeing: compared.length - disputed.length,
    disagreeing: disputed.length,
    disputed: disputed.map(({ name }) => name),
  };
}

/** Over all labelled points, on the map or off it. With dates, each has its own warning, and there are no counts. */
export function agreementOf(
  points: readonly Point[],
  options: EstimateOptions,
  warn: Warn,
): AgreementCounts | undefined {
  const { dates, disputes } = options;
  if (!dates) return agreementAt(undefined, points, disputes, warn);
  const dated = points.map((point) => atEachDate(point, options));
  for (const [d, date] of dates.entries())
    agreementAt(
      date,
      dated.map((own) => own[d]),
      disputes,
      warn,
    );
  return undefined;
}

const problems: Record<LeftOut["reason"], { code: string; what: string; advice: string }> = {
  outside: {
    code: "points-off-map",
    what: "off the map",
    advice: "If they should be on it, check their coordinates: a blank, or 0, 0, is no place.",
  },
  nodata: {
    code: "points-on-nodata",
    what: "on nodata",
    advice: "If they were drawn from this map, check their coordinates.",
  },
  "outside-areas": {
    code: "points-outside-areas",
    what: "outside --areas",
    advice: "The estimates are for the land within the areas alone.",
  },
  unlabelled: {
    code: "points-unlabelled",
    what: "flagged or left blank",
    advice: "If such points differ from the rest of their strata, the estimates are biased.",
  },
};

/** The points that the estimates use. Warnings name the others. */
export function usablePoints(
  points: readonly Point[],
  file: string,
  warn: Warn,
  hasDesign = false,
): { kept: Point[]; leftOut: LeftOut[] } {
  const reasonOf = ({ first, parts }: Point): LeftOut["reason"] | undefined =>
    first.astray ?? (parts.length ? undefined : "unlabelled");
  for (const [reason, { code, what, advice }] of Object.entries(problems)) {
    // --drop-missing has told of the blanks in other tables, and a design tells of them by stratum.
    const lost = points.filter(
      (point) =>
        reasonOf(point) === reason && (reason !== "unlabelled" || (point.file.isExport && !hasDesign)),
    );
    if (lost.length)
      warn(
        code,
        `${file} has ${countOf(lost.length, "point")} ${what} (${namesOf(lost)}), which the estimates leave out. ${advice}`,
      );
  }
  const saved = points.filter(
    ({ file, parts, rows }) =>
      file.isExport && parts.length > 0 && rows.some(({ label }) => label === undefined),
  );
  if (saved.length)
    warn(
      "labels-left-out",
      `${file} has flagged or blank answers for ${countOf(saved.length, "point")} (${namesOf(saved)}), whose other labels were used.`,
    );
  return {
    kept: points.filter((point) => !reasonOf(point)),
    leftOut: points.flatMap((point) => {
      const reason = reasonOf(point);
      return reason ? { point: point.name, reason } : [];
    }),
  };
}
