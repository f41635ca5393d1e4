import type { Cell, Table } from "@areaframe/tables";
import type { TableInput } from "../framework/schema/fields.ts";

export interface LayoutOptions {
  grid?: string;
  dropMissing?: boolean;
  row?: string;
  col?: string;
  neighborhood?: "rook" | "queen";
  neighbors?: TableInput;
  neighborColumns?: string[];
  id?: string;
}

export interface GridSize {
  rows: number;
  cols: number;
}

/** Where a unit lies on a grid, or else its identifier. */
export interface Place {
  row: number | null;
  col: number | null;
  id: string | null;
}

/** How units are told apart and which are neighbours. Each unit, listed or not, has a number: its key. */
export interface Layout {
  /** The columns that say which unit a row is. */
  columns: string[];
  keysOf(table: Table): number[];
  neighborsOf(key: number): readonly number[];
  placeOf(key: number): Place;
  /** The unit's cells in `columns`. */
  cellsOf(key: number): Cell[];
  /** The unit in a message. */
  nameOf(key: number): string;
}

export interface PairsLayout extends Layout {
  /** The name of the list of pairs. */
  file: string;
  /** The units named so far, in the pairs or in any table given to `keysOf`. Their keys count from 0. */
  unitCount(): number;
}

/** Units in a message: `(row 1, col 2), (row 4, col 4) and 3 more`. */
export function listUnits(layout: Layout, keys: readonly number[], most = 5): string {
  const names = keys.slice(0, most).map(layout.nameOf);
  const last = keys.length > most ? `${keys.length - most} more` : names.pop();
  return names.length ? `${names.join(", ")} and ${last}` : String(last);
}
