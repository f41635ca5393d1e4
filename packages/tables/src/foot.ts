import { inputError, quote, type Warn } from "@areaframe/base";
import { looksNumeric, markShownBy, plainNumber, type RawCell, textOf } from "./cells.ts";
import { cellsOf, followsBlankRow, type Grid, marginRows } from "./grid.ts";
import { type DecimalMark, limitError } from "./options.ts";

const totalWords =
  "totals?|totale|totaal|totalt|sum|summe|suma|soma|gesamt|insgesamt|razem|итого|всего|合计|合計";
export const onlyTotal = new RegExp(`^(?:grand )?(?:${totalWords})(?: g[eé]n[eé]ral| geral)? ?:?$`, "i");
const mentionsTotal = new RegExp(`(?:^|\\s)(?:${totalWords}|all|overall|mean|average)(?:[\\s:]|$)`, "i");
const noteStart =
  /^(?:[#*†]\s*\p{L}|\(\w+\) \p{L}|\d\/ |(?:notes?|sources?|fuente|fonte|quelle)\b ?:|\(\d+ rows?\b)/iu;

/** Where the data end. Notes and a row of totals below that are left out, with a warning. */
export function findFoot(grid: Grid, first: number, namedColumns: number, warn: Warn): number {
  let end = grid.rowCount;
  for (; end > first + 1 && isNote(grid, end - 1, namedColumns); end--) {
    if (grid.rowCount - end < marginRows) continue;
    throw limitError(grid.file, `has more than ${marginRows} rows of notes below the table`, "Delete them.");
  }
  if (end < grid.rowCount) {
    const others = end + 1 < grid.rowCount ? ", as was all below it" : "";
    warn("notes-skipped", `${describe(grid, end)} was taken for a note and left out${others}.`);
  }
  return end > first + 1 && isTotalsRow(grid, first, end - 1, warn) ? end - 1 : end;
}

function describe(grid: Grid, row: number): string {
  const text = cellsOf(grid, row).map(textOf).join(" ").trim();
  return `${grid.file}, ${grid.rowNoun} ${grid.rowNumber(row)}: ${quote(text)}`;
}

function isNote(grid: Grid, row: number, namedColumns: number): boolean {
  const cells = cellsOf(grid, row).filter((cell) => cell !== null);
  const text = textOf(cells[0]);
  const isShort = grid.delimiter !== undefined && grid.width(row) < namedColumns;
  if (cells.length > 1 && !isShort) return false;
  if (noteStart.test(text)) return true;
  // Otherwise it may be a row of which only the label is filled in.
  const isSetApart = followsBlankRow(grid, row) && namedColumns > 1 && cells.length === 1;
  return isSetApart && text.split(" ").length >= (isShort ? 2 : 4);
}

function numberOf(cell: RawCell, mark: DecimalMark): number {
  if (typeof cell !== "string") return typeof cell === "number" ? cell : 0;
  const shown = markShownBy(cell);
  return shown ? Number(plainNumber(cell, shown === "point" || shown === "comma" ? shown : mark)) : 0;
}

/** Whether a cell is the sum of at least two numbers above it, but for rounding. */
function sumsColumn(grid: Grid, first: number, last: number, column: number, slack: number): boolean {
  return (["point", "comma"] as const).some((mark) => {
    const total = numberOf(grid.cell(last, column), mark);
    let [sum, terms] = [0, 0];
    for (let row = first; row < last && sum <= 2 * Math.abs(total); row++) {
      const value = numberOf(grid.cell(row, column), mark);
      sum += value;
      if (value !== 0) terms++;
    }
    return terms > 1 && Math.abs(sum - total) <= slack * Math.abs(total);
  });
}

function isTotalsRow(grid: Grid, first: number, last: number, warn: Warn): boolean {
  const cells = cellsOf(grid, last);
  const numeric = [...cells.keys()].filter((column) => looksNumeric(cells[column])).slice(0, 20);
  const isUnique = (column: number): boolean => {
    for (let row = first; row < last; row++) if (grid.cell(row, column) === cells[column]) return false;
    return true;
  };
  const labelColumn = cells.findIndex((cell) => cell !== null);
  const label =
    mentionsTotal.test(textOf(cells[labelColumn])) && isUnique(labelColumn) ? textOf(cells[labelColumn]) : "";
  const sums = (column: number): boolean => sumsColumn(grid, first, last, column, label ? 1e-3 : 1e-9);
  if (label && numeric.some(sums)) {
    warn("totals-row-skipped", `${describe(grid, last)} sums the rows above it, and was left out.`);
    return true;
  }
  if (onlyTotal.test(label) || /^(?:mean|average):?$/i.test(label)) {
    const message = `${describe(grid, last)} looks like a row of totals, but is not the sum of the rows above it. Delete it, or rename it if it is data.`;
    throw inputError(grid.file, message, grid.rowNumber(last));
  }
  // In a small table, a row may sum the others by chance.
  const isTelling = (last - first) * numeric.length >= 6 || cells[0] === null;
  if (label || (isTelling && numeric.length > 0 && numeric.every(sums))) {
    warn(
      "possible-totals-row",
      `${describe(grid, last)} was read as data. If it sums the rows above it, delete it.`,
    );
  }
  return false;
}
