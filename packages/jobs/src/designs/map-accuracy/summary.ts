import {
  countOf,
  type EstimateRow,
  formatNumber,
  formatPercent,
  formatToError,
  listOf,
  quote,
} from "@areaframe/base";
import { mostBiasedClass } from "@areaframe/core/map-accuracy";
import { sum } from "@areaframe/core/statistics";
import { describeInterval, percentText } from "../../shared/wording.ts";
import type { MapAccuracyDetails } from "./results.ts";

/** The unit of `--statistic mean`. */
export const shares = "shares of the region";

/** Leads with the class whose mapped area is furthest off, in standard errors. */
export function summarizeEstimate(
  estimated: EstimateRow[],
  mapped: EstimateRow[],
  details: MapAccuracyDetails,
  level: number,
  classNames: ReadonlyMap<string, string>,
): string[] {
  const labelOf = (code: string): string =>
    classNames.has(code) ? `${classNames.get(code)} (${code})` : code;
  const worst = mostBiasedClass(estimated, mapped);
  const { estimate, lower, upper } = details.overallAccuracy;
  const range = `${percentText(level)} interval ${formatPercent(lower)} to ${formatPercent(upper)}`;
  const summary = [
    `The map's overall accuracy is ${formatPercent(estimate)} (${range}), from ${countOf(estimated[0].n, "point")}.`,
  ];
  if (worst !== undefined) {
    const row = estimated[worst];
    const unit = details.unit === shares ? "of the region" : details.unit;
    const shown = formatToError(mapped[worst].estimate, row.se);
    summary.push(
      `Its clearest bias is in class ${quote(labelOf(row.variable))}, which covers ${describeInterval(row, level, unit)} where the map shows ${shown}.`,
    );
  }
  const left = sum(details.excludedAreas.map(({ area }) => area));
  if (left > 0) {
    const share = formatNumber((100 * left) / (left + details.regionArea), 2);
    summary.push(
      `The figures leave out ${share}% of the frame, which has no points: ${listOf(details.excludedAreas.toSorted((a, b) => b.area - a.area).map((item) => labelOf(item.class)))}.`,
    );
  }
  return summary;
}
