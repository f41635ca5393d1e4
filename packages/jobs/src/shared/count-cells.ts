import { sum, sumBy, valuesAt } from "@areaframe/core/statistics";
import type { Labels, Table } from "@areaframe/tables";
import { requireComplete, sizesIn } from "./frame-rows.ts";

/** The column in which `count --classes` gives a row's whole zone and stratum, for each of its units. */
export const wholeColumns = new Map([
  ["pixels", "totalPixels"],
  ["hectares", "totalHectares"],
]);

export function hasWholes(table: Table): boolean {
  return [...wholeColumns.values()].some((column) => table.has(column));
}

export interface CountCells {
  ofRow: Int32Array;
  firstRow: Int32Array;
}

export function countCellsOf(table: Table, area: Labels, stratum?: Labels): CountCells {
  const kinds = table.labels("class");
  const cells = new Map<number, number>();
  const firstRow: number[] = [];
  const listed = new Set<number>();
  const ofRow = area.codes.map((code, row) => {
    const key = code + area.names.length * (stratum?.codes[row] ?? 0);
    const cell = cells.get(key) ?? firstRow.push(row) - 1;
    cells.set(key, cell);
    if (listed.size === listed.add(cell * kinds.names.length + kinds.codes[row]).size) {
      throw table.error(row, "class", "is listed twice for this zone and stratum. Remove one of the rows.");
    }
    return cell;
  });
  return { ofRow, firstRow: Int32Array.from(firstRow) };
}

/** Each cell's pixels or hectares of all classes: as `count` stated them, or else the sum of its rows. */
export function wholeOf(table: Table, { ofRow, firstRow }: CountCells, unit: string): Float64Array {
  if (!hasWholes(table)) {
    const amounts = sizesIn(table, unit);
    return sumBy(ofRow, firstRow.length, (row) => amounts[row]);
  }
  const column = wholeColumns.get(unit) as string;
  requireComplete(table, [], [column]);
  const wholes = sizesIn(table, column);
  const odd = wholes.findIndex((whole, row) => whole !== wholes[firstRow[ofRow[row]]]);
  if (odd < 0) return valuesAt(wholes, firstRow);
  const first = `${table.rowNoun} ${table.rowNumber(firstRow[ofRow[odd]])}`;
  throw table.error(odd, column, `differs from ${first}, of the same zone and stratum. Run count again.`);
}

/** The hectares of counted land whose classes `count --classes` did not list. */
export function unlistedHectares(table: Table): number {
  if (!hasWholes(table)) return 0;
  const stratum = table.has("stratum") ? table.optionalLabels("stratum") : undefined;
  const whole = sum(wholeOf(table, countCellsOf(table, table.labels("zone"), stratum), "hectares"));
  const unlisted = whole - sum(table.numbers("hectares"));
  return unlisted > 1e-6 * whole ? unlisted : 0;
}
