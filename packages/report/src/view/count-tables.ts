import { type CountRow, formatFixed, formatNumber, type Result } from "@areaframe/base";
import { fromToTable } from "./overlay-tables.ts";
import { labelColumn, numberColumn, tableOf, type ViewTable } from "./view.ts";

export function countTables(result: Result): ViewTable[] {
  const rows = result.rows as CountRow[];
  const decimals = rows.every(({ pixels }) => Number.isInteger(pixels)) ? 0 : 2;
  const areSmall = rows.some(({ hectares }) => hectares > 0 && hectares < 0.005);
  const table = tableOf<CountRow>(
    "Pixels and ground area",
    rows,
    [
      labelColumn("zone", (row) => row.zone),
      rows.some((row) => row.stratum !== null) && labelColumn("stratum", (row) => row.stratum ?? "(none)"),
      labelColumn("class", (row) => row.class),
      rows.some((row) => row.className) && labelColumn("name", (row) => row.className ?? ""),
      numberColumn(
        "pixels",
        (row) => row.pixels,
        (pixels) => formatFixed(pixels, decimals),
      ),
      numberColumn(
        "hectares",
        (row) => row.hectares,
        (area) => (areSmall ? formatNumber(area) : formatFixed(area, 2)),
      ),
    ],
    (source) => ({ source }),
  );
  const matrix = fromToTable(result);
  return matrix ? [matrix, { ...table, isDetail: true }] : [table];
}
