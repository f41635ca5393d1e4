import { criticalValues, type RowSettings } from "@areaframe/core/statistics";

/** How totals become rows: with intervals at `--confidence`, and for `--statistic mean` divided by `size`. */
export function rowSettings(
  { confidence, statistic }: { confidence: number; statistic?: string },
  size: number,
): Required<Pick<RowSettings, "critical" | "scale">> {
  return { critical: criticalValues(confidence), scale: statistic === "mean" ? 1 / size : 1 };
}
