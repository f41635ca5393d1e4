import { quote } from "@areaframe/base";
import type { Table } from "@areaframe/tables";
import { usageError } from "../framework/usage.ts";
import { coordinatesRemedy } from "./coordinates.ts";
import type { GridSize, Layout, LayoutOptions } from "./layout.ts";

/** The side of a grid whose size is not given. Its keys are still exact. */
const longestSide = 2 ** 26;

const rookSteps = [
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, 0],
];
const queenSteps = [...rookSteps, [-1, -1], [-1, 1], [1, -1], [1, 1]];

export function parseGrid(written: string | undefined): GridSize | undefined {
  if (written === undefined) return undefined;
  const [, rows, cols] = (/^(\d+)\s*[x×*]\s*(\d+)$/i.exec(written.trim()) ?? []).map(Number);
  if (rows >= 1 && cols >= 1 && Number.isSafeInteger(rows * cols)) return { rows, cols };
  throw usageError("grid", `cannot be ${quote(written)}. Give the rows and the columns, such as 20x30.`);
}

/** Units on a grid, keyed row by row. */
export function gridLayout(options: LayoutOptions, grid: GridSize | undefined): Layout {
  const { row: rowColumn = "row", col: colColumn = "col" } = options;
  if (rowColumn === colColumn) throw usageError("col", "and --row must name different columns.");
  const { rows, cols } = grid ?? { rows: longestSide, cols: longestSide };
  const steps = options.neighborhood === "queen" ? queenSteps : rookSteps;
  const cellsOf = (key: number): number[] => [(key - (key % cols)) / cols + 1, (key % cols) + 1];

  function positionsIn(table: Table, column: string, most: number): Float64Array {
    const positions = table.numbers(column);
    const odd = positions.findIndex((at) => !Number.isInteger(at) || at < 1 || at > most);
    if (odd < 0) return positions;
    const problem =
      grid && positions[odd] > most
        ? `is outside the grid of ${rows} rows and ${cols} columns. Correct it, or --grid.${positions[odd] > 10 * most ? ` ${coordinatesRemedy}` : ""}`
        : `is not a position in a grid. Number the rows and columns 1, 2, 3 and so on. ${coordinatesRemedy}`;
    throw table.error(odd, column, problem);
  }

  return {
    columns: [rowColumn, colColumn],
    keysOf(table) {
      const inRows = positionsIn(table, rowColumn, rows);
      const inCols = positionsIn(table, colColumn, cols);
      return Array.from(inRows, (row, unit) => (row - 1) * cols + inCols[unit] - 1);
    },
    neighborsOf(key) {
      const [row, col] = cellsOf(key);
      return steps
        .filter(
          ([down, right]) => row + down >= 1 && row + down <= rows && col + right >= 1 && col + right <= cols,
        )
        .map(([down, right]) => key + down * cols + right);
    },
    placeOf(key) {
      const [row, col] = cellsOf(key);
      return { row, col, id: null };
    },
    cellsOf,
    nameOf: (key) => `(row ${cellsOf(key).join(", col ")})`,
  };
}
