import { inputError } from "@areaframe/base";
import { findNetworks, type Networks } from "@areaframe/core/adaptive";
import type { Table } from "@areaframe/tables";
import type { GridSize, Layout, PairsLayout } from "./layout.ts";

/** The units of a table. A unit's number is its row there. */
export interface Units {
  table: Table;
  layout: Layout;
  keys: number[];
  unitOf: Map<number, number>;
}

/** The study region, as far as the options and a frame describe it. */
export interface Region {
  layout: Layout | PairsLayout;
  /** As given, or else the extent of the frame. */
  grid?: GridSize;
  frame?: Units;
  size?: number;
}

/** Places a table's rows, and refuses a unit that is listed twice. */
export function unitsIn(table: Table, layout: Layout): Units {
  if (table.rowCount === 0)
    throw inputError(table.name, `${table.name} has no rows. List one unit in each row.`);
  const keys = layout.keysOf(table);
  const unitOf = new Map<number, number>();
  keys.forEach((key, unit) => {
    const first = unitOf.get(key);
    if (first === undefined) unitOf.set(key, unit);
    else {
      const problem = `repeats the unit ${layout.nameOf(key)} of ${table.rowNoun} ${table.rowNumber(first)}. List each unit once.`;
      throw table.error(unit, layout.columns[0], problem);
    }
  });
  return { table, layout, keys, unitOf };
}

/** The smallest grid that holds these units, if they lie on one. */
export function extentOf({ keys, layout }: Pick<Units, "keys" | "layout">): GridSize | undefined {
  const extent = { rows: 0, cols: 0 };
  for (const key of keys) {
    const { row, col } = layout.placeOf(key);
    extent.rows = Math.max(extent.rows, row ?? 0);
    extent.cols = Math.max(extent.cols, col ?? 0);
  }
  return extent.rows ? extent : undefined;
}

/** The networks among the units of a table. */
export function networksAmong({ keys, layout, unitOf }: Units, meets: Uint8Array): Networks {
  return findNetworks(meets, (unit) =>
    layout.neighborsOf(keys[unit]).flatMap((key) => unitOf.get(key) ?? []),
  );
}
