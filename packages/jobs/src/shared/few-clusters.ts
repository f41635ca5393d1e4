import { countOf, listOf, type Warn } from "@areaframe/base";
import { clustersForInterval } from "@areaframe/core/stratified";

/** Warns of the areas that too few `units` fall in for an interval. A null area is the whole region. */
export function warnOfFewClusters(rows: readonly { area: string | null }[], units: string, warn: Warn): void {
  if (rows.length === 0) return;
  const areas = [...new Set(rows.flatMap(({ area }) => area ?? []))];
  const isWhole = rows.some(({ area }) => area === null);
  const where = isWhole ? "the whole sample" : `${countOf(areas.length, "area")} (${listOf(areas)})`;
  const remedy = isWhole ? "" : " Merge small areas, or borrow strength with estimate area-level.";
  warn(
    "few-clusters",
    `Under ${clustersForInterval} ${units} fall in ${where}, so errors there are rough and intervals may miss.${remedy}`,
    areas,
  );
}
