/** What every view asks of a result. */
import type { Result } from "@areaframe/base";

export const wholeRegion = "Whole region";

/** The estimator of `acreage` and `estimate map-accuracy` that is only the mapped area. */
export const pixelCount = "pixel-count";

export function kindOf({ job }: Result): "estimate" | "evaluate" | "count" | "draw" {
  const [verb] = job.split(" ");
  if (verb === "acreage") return "estimate";
  return verb === "estimate" || verb === "evaluate" || verb === "count" ? verb : "draw";
}

/** The estimators that these rows hold, the recommended one first. */
export function estimatorsOf(result: Result, rows: readonly { estimator: string }[]): string[] {
  const { recommended } = result.details;
  const names = [...new Set(rows.map(({ estimator }) => estimator))];
  return names.sort((a, b) => Number(b === recommended) - Number(a === recommended));
}

/** The confidence level as a heading has it: "95%". */
export function levelOf(result: Result): string {
  const { confidence = 0.95 } = result.details.options;
  return `${Number((Number(confidence) * 100).toFixed(4))}%`;
}
