import { areaLabels, distinct, type Result } from "@areaframe/base";
import { detailsOf } from "./details.ts";

/** The result with each area's label in place of its identifier, so that no view need know of `--area-name`. */
export function withAreaLabels(result: Result): Result {
  if (result.details.options.areaName === undefined || !result.rows.some((row) => "areaName" in row))
    return result;
  const rows = result.rows.filter(({ area }) => typeof area === "string") as {
    area: string;
    areaName?: unknown;
  }[];
  const names = new Map(
    rows.flatMap(({ area, areaName }) => (typeof areaName === "string" ? [[area, areaName] as const] : [])),
  );
  const labels = areaLabels(
    distinct(rows, ({ area }) => area),
    names,
  );
  const labelOf = (area: unknown): unknown => labels.get(area as string) ?? area;
  const { outlines, averages } = detailsOf(result);
  return {
    ...result,
    rows: result.rows.map(({ areaName: _, ...row }) => ({ ...row, area: labelOf(row.area) })),
    details: {
      ...result.details,
      outlines: outlines?.map((outline) => ({ ...outline, area: labelOf(outline.area) })),
      averages: averages?.map((average) => ({ ...average, worstArea: labelOf(average.worstArea) })),
    },
  };
}
