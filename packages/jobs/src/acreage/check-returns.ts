/** What is said of the returns from the field: how they were read, and what in them looks wrong. */

import { countOf, formatPercent, listOf, quote, type Warn } from "@areaframe/base";
import { median, sum } from "@areaframe/core/statistics";
import type { Crop } from "./crops.ts";
import { exceedsSegment } from "./observed.ts";
import type { AcreageOptions } from "./options.ts";
import { featuresNamed, type Reports } from "./read-sample.ts";

function describeObserved({ observedShares: shares }: Reports): string[] {
  const partial = shares?.filter((share) => share < 1) ?? [];
  if (partial.length === 0) return [];
  const which = `${countOf(partial.length, "segment was", "segments were")} partly observed (a median of ${formatPercent(median(partial), 0)})`;
  return [`${which}, and each report was expanded to its whole segment.`];
}

/** Signs that some segments were partly observed, where `--observed` is not given. */
export function warnOfPartialReports(reports: Reports, { observed, y }: AcreageOptions, warn: Warn): void {
  if (observed !== undefined) return;
  const effect = "If only part of a segment was observed, the estimates are too low";
  for (const { table } of reports.tables) {
    const column = table.columnNames.find(
      (name) => /^observed([ _]?(ha|hectares|acres|area))?$/i.test(name) && !y.includes(name),
    );
    if (column)
      warn(
        "partly-observed",
        `${table.name} has a column ${quote(column)}, which was not used. ${effect}: give --observed ${quote(column)}.`,
      );
  }
  const covered = reports.fields?.listed.map((area, i) => area / reports.size[i]);
  if (!covered || !(median(covered) > 0.95)) return;
  const short = [...covered.keys()].filter((i) => covered[i] > 0 && covered[i] < 0.8);
  if (short.length)
    warn(
      "partly-observed",
      `${reports.file}, ${featuresNamed(reports, short)}: the fields cover under 80% of the segment, and all of most others. ${effect}: give each one's observed area with --observed.`,
    );
}

/** Different crops that add up to more than their segment. Variables that share classes may be the same land. */
export function warnOfCrowdedSegments(reports: Reports, crops: Crop[], warn: Warn): void {
  const { y, fields, size } = reports;
  if (!fields && crops.length < 2) return;
  const exceeds = (area: number, i: number): boolean => exceedsSegment(area, size[i]);
  const crowded = [...size.keys()].filter((i) => {
    const own = y.map(({ values }) => values[i]);
    return exceeds(fields?.listed[i] ?? sum(own), i) && !own.some((area) => exceeds(area, i));
  });
  if (crowded.length === 0) return;
  const what = fields ? "the fields" : listOf(y.map(({ name }) => name));
  warn(
    "report-exceeds-segment",
    `${reports.file}, ${featuresNamed(reports, crowded)}: ${what} add up to more than the segment. Unless the land bore two crops, check the reports.`,
  );
}

export function describeReturns(reports: Reports): string[] {
  const { fields, outOfFold } = reports;
  return [
    ...(fields?.otherCrops.length
      ? [`Fields of ${listOf(fields.otherCrops, 12)} were counted as other land.`]
      : []),
    ...describeObserved(reports),
    ...(outOfFold ? ["Each segment's mapped area was taken from a map that was not trained on it."] : []),
  ];
}
