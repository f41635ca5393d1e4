/** Signs that the segments were not drawn as the options say. */

import { formatPercent, type Warn } from "@areaframe/base";
import { type SizedSegments, sizeVariation } from "@areaframe/core/small-area";
import { warnOfIgnoredDesign } from "../shared/ignored-design.ts";
import type { AcreageOptions } from "./options.ts";
import type { Scene } from "./read-land.ts";
import { yieldColumns } from "./yield/read-yields.ts";

/** Sizes that vary less than this move no total by much, however they were drawn. */
const evenSizes = 0.1;

export function warnOfAssumedDesign(
  { reports, lands }: Scene,
  segments: SizedSegments,
  options: AcreageOptions,
  warn: Warn,
): void {
  const variation = sizeVariation(segments);
  if (options.drawn === undefined && variation > evenSizes) {
    warn(
      "sizes-vary",
      `The segments of ${reports.file} differ in size (CV ${formatPercent(variation, 0)}), and were treated as equal. Say how they were drawn: --drawn list for equal chances, or --drawn by-size if larger ones were likelier, as when points are thrown. Otherwise the estimates may be biased and their errors too small.`,
    );
  }
  const remedies = {
    strata:
      options.strata === undefined ? () => "Give their polygons with --strata and --stratum-id." : undefined,
    weights:
      options.drawn === "by-size"
        ? undefined
        : () =>
            "Give the strata within which they are alike with --strata, or --drawn by-size if they follow the segments' sizes.",
    clusters: (column: string) => `If each cluster is one sampled unit, give --segment-id ${column}.`,
  };
  const used = [
    ...options.y,
    ...yieldColumns(options).values(),
    ...(options.outOfFold ?? []),
    options.observed,
    options.segmentId,
    options.observationId,
    options.areaId,
    options.district,
  ];
  for (const { table, segments: ofRow } of reports.tables) {
    const strata = ofRow.map((segment) => lands[0].segments.stratum[segment]);
    warnOfIgnoredDesign(table, { used, strata, remedies }, warn);
  }
}
