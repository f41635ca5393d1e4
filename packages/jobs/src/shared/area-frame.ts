import type { Table } from "@areaframe/tables";

/** Whether a table has the columns of one that `frame` wrote, or that was drawn from one. A shapefile cuts names short. */
export function isAreaFrame(table: Table): boolean {
  return ["segment", "area", "row", "col", "hectares"].every((column) => table.has(column));
}
