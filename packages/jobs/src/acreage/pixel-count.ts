/** The map's own figure, which is set beside the estimates to expose its bias. */
import { type EstimateRow, formatPercent, formatToError, printable } from "@areaframe/base";
import { sum, sumBy } from "@areaframe/core/statistics";
import { extremesOf } from "../land/average.ts";
import type { LandCounts, Pieces } from "./land.ts";

export const pixelCountFlags: Record<string, string> = {
  "map-only": "This is what the map shows, errors and all. It has no standard error.",
  "leaves-out-unseen": "Land under cloud or off the map is left out of the pixel count.",
};

/** Whether what is mapped is an area: on a continuous map, only if its values can be shares or probabilities. */
export function showsAreas({ tables: { cells } }: LandCounts): boolean {
  if (!cells.values) return true;
  const [least, greatest] = extremesOf([cells.values]);
  return least >= 0 && greatest <= 1 + 1e-6;
}

/** A row for each of `like`, which holds one estimator's rows: for each variable, every area, any districts, and the region. */
export function pixelCountRows(
  cells: Pieces,
  { areaCount, district }: { areaCount: number; district?: Int32Array },
  like: EstimateRow[],
): EstimateRow[] {
  const [mapped, seen, unseen] = [cells.mapped[0], cells.seen, cells.unseen].map((amounts) => {
    const areas = sumBy(cells.area, areaCount, (cell) => amounts[cell]);
    const districts = district ? sumBy(district, new Set(district).size, (k) => areas[k]) : [];
    return [...areas, ...districts, sum(amounts)];
  });
  return like.map(({ variable, area, district: group, n }, i) => {
    const k = i % mapped.length;
    const flags = unseen[k] > 0 ? ["map-only", "leaves-out-unseen"] : ["map-only"];
    const none = { variance: null, se: null, cv: null, lower: null, upper: null };
    const estimate = seen[k] === 0 && unseen[k] > 0 ? null : mapped[k];
    return {
      variable,
      area,
      ...(district && { district: group }),
      estimator: "pixel-count",
      estimate,
      ...none,
      n,
      flags,
    };
  });
}

/** A sentence that sets the map's figure for the region beside the estimate, for each crop. */
export function comparePixelCounts(
  crops: { count: EstimateRow; lead: EstimateRow }[],
  cells: Pieces,
  unit: string,
): string {
  const seen = sum(cells.seen) / (sum(cells.seen) + sum(cells.unseen));
  // The estimate is for all the land, so with much of it unseen the two do not compare.
  const doCompare = !(seen < 0.99);
  const clauses = crops.map(({ count, lead: { estimate, se, flags } }) => {
    const crop = crops.length > 1 ? ` for ${printable(count.variable)}` : "";
    const figure = `${formatToError(count.estimate, se)} ${unit}${crop}`;
    if (!doCompare || !estimate || count.estimate === null) return figure;
    const excess = count.estimate / estimate - 1;
    const other = flags.includes("official-total") ? "official figure" : "estimate";
    return `${figure}, ${formatPercent(Math.abs(excess))} ${excess < 0 ? "below" : "above"} the ${other}`;
  });
  const where = doCompare ? "" : `, on the ${formatPercent(seen)} of the land that the map shows`;
  return `Counting pixels alone gives ${clauses.join(", and ")}${where}.`;
}
