import { quote, type Warn } from "@areaframe/base";
import type { Comparison } from "@areaframe/core/change";
import { strataNamed } from "../../shared/strata.ts";
import type { Survey } from "../survey.ts";

export function warnOfOverlap(
  variable: string,
  { anchors, thinStrata }: Comparison,
  { strata, isStratified }: Survey,
  previous: string,
  warn: Warn,
): void {
  if (!anchors.every(Boolean))
    warn(
      "little-overlap",
      `Too few segments of ${previous} were surveyed again, in some stratum or in all. The areas' intervals of change treat the years as independent, and there is no composite. If the segments are the same, check that they have the same names.`,
    );
  if (thinStrata.length === 0) return;
  const where = isStratified ? strataNamed(thinStrata.map((h) => strata[h])) : "the region";
  warn(
    "little-overlap",
    `Much of ${quote(variable)} is in ${where}, where few segments were surveyed in both years for so large a share. The areas' intervals of change may be too narrow. Sample more there.`,
  );
}
