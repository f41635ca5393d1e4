/** A crop's rows as they are published. */
import { type EstimateRow, groupBy, isRegion, seriesKey } from "@areaframe/base";
import { sum } from "@areaframe/core/statistics";
import type { AcreageOptions } from "../options.ts";
import { isImprecise } from "./patterns.ts";
import type { Pool } from "./pools.ts";

export const suppressionFlags: Record<string, string> = {
  pooled: "These are the areas that have no row of their own, together.",
  imprecise: "The CV is over the limit. The figure is shown because the others would give it by subtraction.",
};

/** `taken` are the real areas' names. */
export function poolName(
  { district }: Pool,
  hasDistricts: boolean,
  taken: ReadonlySet<string | null>,
): string {
  let name = hasDistricts ? `other counties (${district ?? "several districts"})` : "other counties";
  while (taken.has(name)) name += "*";
  return name;
}

const keyOf = (row: EstimateRow): string => `${seriesKey(row)} ${row.estimator}`;

/** A pixel count has no error, so a pool's is a plain sum. */
function countOfPool(members: EstimateRow[]): EstimateRow {
  const isKnown = members.some(({ estimate }) => estimate !== null);
  return {
    ...members[0],
    estimate: isKnown ? sum(members.map(({ estimate }) => estimate ?? 0)) : null,
    n: sum(members.map(({ n }) => n)),
    flags: [...new Set(members.flatMap(({ flags }) => flags))],
  };
}

/**
 * The rows of one table, without those of pooled areas, and with the pools'. `regrouped` are the same estimates with
 * each pool as a district, named by its place among `pools`.
 */
export function publishedRows(
  rows: EstimateRow[],
  pools: (Pool & { name: string })[],
  regrouped: EstimateRow[],
  options: AcreageOptions,
): EstimateRow[] {
  const hidden = new Set<string | null>(pools.flatMap(({ areas }) => areas));
  const wide = new Set<string | null>(pools.find(({ district }) => district === null)?.areas);
  const open = new Set(rows.filter(({ area }) => wide.has(area)).map(({ district }) => district));
  const sums = groupBy(
    regrouped.filter(({ area }) => area === null),
    keyOf,
  );
  return [...groupBy(rows, keyOf)].flatMap(([key, own]) => {
    const isCount = own[0].flags.includes("map-only");
    const pooled = pools.map(({ name, district, areas }, p): EstimateRow => {
      const row = isCount
        ? countOfPool(own.filter(({ area }) => areas.includes(area as string)))
        : (sums.get(key)?.find((group) => group.district === String(p)) as EstimateRow);
      const { district: _, ...figures } = row;
      const place = { area: name, ...("district" in own[0] && { district }) };
      // Keys keep the place of their first mention.
      return { ...own[0], ...figures, ...place, flags: [...row.flags, "pooled"] };
    });
    return [
      ...own.filter(({ area }) => area !== null && !hidden.has(area)),
      ...pooled,
      ...own.filter((row) => row.area === null && (isRegion(row) || !open.has(row.district))),
    ].map(({ components: _, ...row }) =>
      row.measure !== "change" && row.se !== null && isImprecise(row, options)
        ? { ...row, flags: [...row.flags, "imprecise"] }
        : row,
    );
  });
}
