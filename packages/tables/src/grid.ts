import type { RawCell } from "./cells.ts";

/** The rows of a text file or a sheet that are not blank, before the header is known. */
export interface Grid {
  file: string;
  rowCount: number;
  /** The cells written in a row, empty ones included. */
  width(row: number): number;
  /** Null past the end of the row. */
  cell(row: number, column: number): RawCell;
  rowNumber(row: number): number;
  rowNoun: "line" | "row";
  /** What parts the cells, in a text file. */
  delimiter?: string;
}

/** How many rows are searched for the header, and for notes at the foot. */
export const marginRows = 100;

/** A row's cells, up to the last that is filled. */
export function cellsOf(grid: Grid, row: number): RawCell[] {
  const cells = Array.from({ length: grid.width(row) }, (_, column) => grid.cell(row, column));
  return cells.slice(0, cells.findLastIndex((cell) => cell !== null) + 1);
}

export function followsBlankRow(grid: Grid, row: number): boolean {
  return row > 0 && grid.rowNumber(row) > grid.rowNumber(row - 1) + 1;
}

/** The most frequent of some counts; of equally frequent ones, the one met last. */
export function commonest(counts: readonly number[]): number {
  const frequencies = new Map<number, number>();
  let best = counts[0] ?? 0;
  for (const count of counts) {
    const frequency = (frequencies.get(count) ?? 0) + 1;
    frequencies.set(count, frequency);
    if (frequency >= (frequencies.get(best) ?? 0)) best = count;
  }
  return best;
}
