import { formatFixed, formatNumber, formatToError, type Result } from "@areaframe/base";
import type { ResultOf } from "@areaframe/jobs/framework/job";
import type { average } from "@areaframe/jobs/framework/job-list";
import { labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

export type AverageRow = ResultOf<typeof average>["rows"][number];

/** Rounds values to about a thousandth of the widest range in a row, so that close means can be told apart. */
export function valueFormatOf(rows: readonly AverageRow[]): (value: number | null) => string {
  const range = rows.reduce(
    (most, { minimum, maximum }) => Math.max(most, (maximum ?? 0) - (minimum ?? 0)),
    0,
  );
  return (value) => (range > 0 ? formatToError(value, range / 100) : formatNumber(value));
}

export function averageTables(result: Result): ViewTable[] {
  const rows = result.rows as unknown as AverageRow[];
  const value = valueFormatOf(rows);
  const decimals = rows.every(({ pixels }) => Number.isInteger(pixels)) ? 0 : 2;
  const areSmall = rows.some(({ hectares }) => hectares > 0 && hectares < 0.005);
  const area = (hectares: number | null): string =>
    areSmall ? formatNumber(hectares) : formatFixed(hectares, 2);
  const table = tableOf<AverageRow>(
    "Means by ground area",
    rows,
    [
      labelColumn("zone", (row) => row.zone),
      rows.some((row) => row.stratum !== null) && labelColumn("stratum", (row) => row.stratum ?? "(none)"),
      numberColumn("mean", (row) => row.mean, value),
      numberColumn("minimum", (row) => row.minimum, value, 1),
      numberColumn("maximum", (row) => row.maximum, value, 1),
      numberColumn(
        "pixels",
        (row) => row.pixels,
        (pixels) => formatFixed(pixels, decimals),
        3,
      ),
      numberColumn("hectares", (row) => row.hectares, area),
      rows.some((row) => row.unseenHectares > 0) &&
        numberColumn("unseen ha", (row) => row.unseenHectares, area, 2),
    ],
    (row) => ({ source: { ...row }, flags: row.flags }),
  );
  return [table];
}
