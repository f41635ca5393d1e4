import { countOf, inputError } from "@areaframe/base";
import { type Contents, isMissing, looksNumeric, type RawCell, textOf } from "./cells.ts";
import { findFoot } from "./foot.ts";
import { cellsOf, commonest, followsBlankRow, type Grid, marginRows } from "./grid.ts";
import { checkRowCount, limitError, type ReadOptions } from "./options.ts";

/** With no more rows than this above it, a header is found among the rows that follow them. */
const fewTitles = 2;

/** Finds the table in a grid: below any title, and above any totals or notes. The hint says where else it may be. */
export function layOut(grid: Grid, options: ReadOptions, hint = ""): Contents {
  const { file, rowNoun, delimiter } = grid;
  if (grid.rowCount === 0)
    throw inputError(file, `${file} is empty. Give a header and at least one row.${hint}`);
  const lateHeader = findLateHeader(grid);
  const length = Math.min(grid.rowCount, (lateHeader ?? 0) + marginRows);
  const top = Array.from({ length }, (_, row) => cellsOf(grid, row));
  const headerRow = lateHeader ?? findHeader(grid, top);
  const first = headerRow + 1;
  const named = top[headerRow];
  const end = findFoot(grid, first, filledCount(named), options.warn);
  if (end === first) throw inputError(file, `${file} has a header but no rows. Give at least one.${hint}`);
  checkRowCount(file, end - first, options);
  if (delimiter !== undefined) checkWidths(grid, headerRow, named.length, end);

  const widest = Math.max(...top.slice(headerRow).map((cells) => cells.length));
  const columns = Array.from({ length: widest }, (_, column) => column).filter((column) =>
    top.some((cells, row) => row >= headerRow && row < end && (cells[column] ?? null) !== null),
  );
  const blankRows = grid.rowNumber(end - 1) - grid.rowNumber(first) - (end - 1 - first);
  if (columns.length === 1 && blankRows > 0) {
    const message = `${file}: skipped ${countOf(blankRows, `blank ${rowNoun}`)} in a table of one column. If a blank stands for a unit, fill in its value.`;
    options.warn("blank-rows-skipped", message);
  }
  return {
    file,
    header: columns.map((column) => textOf(named[column] ?? null) || `column ${column + 1}`),
    rowCount: end - first,
    cell: (row, column) => grid.cell(first + row, columns[column]),
    rowNumber: (row) => grid.rowNumber(first + row),
    rowNoun,
    delimiter,
    headerHint: hintAbout(grid, headerRow, named) + hint,
  };
}

function hintAbout(grid: Grid, headerRow: number, named: RawCell[]): string {
  if (headerRow > 0 || named.some(looksNumeric)) {
    return ` The names were taken from ${grid.rowNoun} ${grid.rowNumber(headerRow)}: if that is wrong, start the file with a header.`;
  }
  const isUnsplit = grid.delimiter !== undefined && named.length === 1 && /\W/.test(textOf(named[0]));
  return isUnsplit ? " Columns must be parted by commas, semicolons, tabs or bars." : "";
}

function filledCount(cells: RawCell[]): number {
  return cells.filter((cell) => cell !== null).length;
}

function isWords(cells: RawCell[]): boolean {
  return cells.every((cell) => cell === null || !(looksNumeric(cell) || isMissing(cell)));
}

/** A header below so many rows of text that they would pass for the table: it is wider than any, and so is the next row. */
function findLateHeader(grid: Grid): number | undefined {
  let widest = 0;
  for (let row = 0; row < Math.min(grid.rowCount - 1, 100 * marginRows); row++) {
    const cells = cellsOf(grid, row);
    const isWider = cells.length > widest && cellsOf(grid, row + 1).length > widest;
    if (row > fewTitles && isWider && isWords(cells) && filledCount(cells) > widest) {
      if (row <= marginRows) return row;
      const problem = `has more than ${marginRows} rows above its header in ${grid.rowNoun} ${grid.rowNumber(row)}`;
      throw limitError(grid.file, problem, "Delete the titles and comments.");
    }
    if (!isWords(cells) && !/^#|\s/.test(textOf(cells[0]))) return undefined;
    widest = Math.max(widest, cells.length);
  }
  return undefined;
}

/** The first row that spans the table. A wrong choice is never silent: the job's columns are then not found. */
function findHeader(grid: Grid, top: RawCell[][]): number {
  const extent = commonest(top.map((cells) => cells.length));
  const filled = commonest(top.map(filledCount));
  // R and pandas leave the name of the first column empty.
  const spans = (cells: RawCell[]): boolean =>
    cells.length >= extent && (filledCount(cells) * 2 > filled || (extent === 2 && cells[0] === null));
  const row = Math.max(0, top.findIndex(spans));
  // A header that is shorter than its rows.
  const above = top[row - 1];
  if (above && !isWords(top[row]) && isWords(above) && !followsBlankRow(grid, row)) {
    if (filledCount(above) > 1 && !textOf(above[0]).startsWith("#")) return row - 1;
  }
  // A title as wide as the table is told by what sets it apart from a row of words with data below.
  const words = top.findLastIndex((cells) => spans(cells) && isWords(cells));
  if (words <= row || words > row + 5 || words === top.length - 1) return row;
  const isComment = top.slice(row, words).every((cells) => /^#|:$/.test(textOf(cells[0])));
  const hasDataAbove = top.slice(row + 1, words).some((cells) => spans(cells) && !isWords(cells));
  return isComment || (followsBlankRow(grid, words) && !hasDataAbove) ? words : row;
}

/** A short or long line may have lost or gained a cell anywhere, so none of its values can be trusted. */
function checkWidths(grid: Grid, headerRow: number, namedWidth: number, end: number): void {
  const headerWidth = grid.width(headerRow);
  // Some programs end every line but the header with a delimiter.
  let allAlike = true;
  for (let row = headerRow + 2; row < end && allAlike; row++)
    allAlike = grid.width(row) === grid.width(row - 1);
  for (let row = headerRow + 1; row < end; row++) {
    const width = grid.width(row);
    if (width === headerWidth) continue;
    if (allAlike && width >= namedWidth && cellsOf(grid, row).length <= headerWidth) continue;
    const remedy =
      width < headerWidth
        ? "Add the cells that it lacks, even if empty, or delete the line if it is a note."
        : `Put quotes around any value that holds ${grid.delimiter === "," ? 'a comma, such as "1,234"' : "the delimiter"}, or name every column.`;
    const line = grid.rowNumber(row);
    const message = `${grid.file}, line ${line}: ${countOf(width, "cell")}, where the header in line ${grid.rowNumber(headerRow)} has ${headerWidth}. ${remedy}`;
    throw inputError(grid.file, message, line);
  }
}
