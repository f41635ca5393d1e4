import { flagsRaised, isRegion } from "@areaframe/base";
import { mapAccuracyEstimators } from "@areaframe/core/map-accuracy";
import { estimateRow } from "@areaframe/core/statistics";
import type { Answer } from "./answers.ts";
import type { EstimateOptions } from "./options.ts";
import type { MapAccuracyRow } from "./results.ts";

/** The one place where a row is made: with the flags that apply, or if it has no estimate with the reason. */
export function rowOf(
  { estimator, area, district, figure, settings, cautions, whyUnknown }: Answer,
  classNames: ReadonlyMap<string, string>,
  { interval }: EstimateOptions,
): MapAccuracyRow {
  const { needs, isModelled } = mapAccuracyEstimators[estimator];
  const limits =
    interval === "textbook" && !(isModelled && !isRegion({ area, district })) ? undefined : figure.limits;
  const row = estimateRow({ ...figure, estimator, area, district, limits }, settings);
  const raised =
    needs === "map"
      ? ["map-only"]
      : flagsRaised({ ...cautions, "interval-below-zero": (row.lower ?? 0) < 0 });
  return {
    ...row,
    flags: row.estimate === null ? [whyUnknown] : [...raised, ...row.flags],
    ...(classNames.size > 0 && { className: classNames.get(row.variable) ?? null }),
  };
}
