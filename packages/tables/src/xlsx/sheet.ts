import { countOf } from "@areaframe/base";
import { type RawCell, spreadsheetCell, type Unusable } from "../cells.ts";
import { type Grid, marginRows } from "../grid.ts";
import { checkColumnCount, checkRowCount, type ReadOptions } from "../options.ts";
import type { NumberFormat } from "./number-formats.ts";
import { type Attributes, TextCollector, visitXml } from "./xml.ts";

/** What a workbook keeps apart from its sheets. */
export interface Shared {
  strings: (string | null)[];
  formats: (NumberFormat | undefined)[];
  /** Whether its writer asks for the formulas to be calculated when it is opened. Such writers save 0 for each. */
  awaitsCalculation: boolean;
}

const uncalculated: Unusable = {
  problem: "is a formula with no saved value. Open the workbook in a spreadsheet program and save it.",
  text: null,
};

const placeholder: Unusable = {
  problem:
    "is a formula that has not been calculated, and whose saved value only holds its place. Open the workbook in a spreadsheet program, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it.",
  text: null,
};

export function sharedStrings(xml: string): Shared["strings"] {
  const strings: Shared["strings"] = [];
  const collector = new TextCollector();
  visitXml(xml, {
    open: (name) => collector.open(name),
    text: (text) => collector.add(text),
    close(name) {
      collector.close(name);
      if (name === "si") strings.push(spreadsheetCell(collector.take()));
    },
  });
  return strings;
}

/** The column of a reference such as AB12, from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + (reference.charCodeAt(i) & 31);
  return column - 1;
}

/** The cells that array formulas fill. Only the first of each holds the formula. */
class ArrayRanges {
  private ranges: { left: number; right: number; bottom: number }[] = [];

  add(range = ""): void {
    const [first, last] = range.replaceAll("$", "").split(":");
    if (last)
      this.ranges.push({
        left: columnOf(first),
        right: columnOf(last),
        bottom: Number(last.replace(/\D/g, "")),
      });
  }

  /** Rows must be asked about in order. */
  holds(row: number, column: number): boolean {
    if (this.ranges.length === 0) return false;
    this.ranges = this.ranges.filter(({ bottom }) => bottom >= row);
    return this.ranges.some(({ left, right }) => column >= left && column <= right);
  }
}

/** A cell's value by its type (ECMA-376 part 1, section 18.18.11). */
function cellValue({ t: type = "n", s: style }: Attributes, text: string, shared: Shared): RawCell {
  if (text === "") return null;
  if (type === "b") return text === "1" || text === "true";
  if (type !== "n" && type !== "s") return spreadsheetCell(text);
  const value = Number(text);
  if (type === "n")
    return Number.isFinite(value)
      ? (shared.formats[Number(style ?? 0)]?.(value) ?? value)
      : spreadsheetCell(text);
  if (shared.strings[value] === undefined) throw new Error(`There is no shared string ${text}`);
  return shared.strings[value];
}

/** A sheet's filled cells. Only those take memory, however far apart they lie. */
export function readSheet(file: string, xml: string, shared: Shared, options: ReadOptions): Grid {
  const values: RawCell[] = [];
  const columns: number[] = [];
  const rowStarts = [0];
  const rowNumbers: number[] = [];
  const hiddenRows: number[] = [];
  const collector = new TextCollector();
  let [rowNumber, column, isHidden, isFormula] = [0, -1, false, false];
  let cell: Attributes = {};
  const arrays = new ArrayRanges();
  const formulas = { all: 0, zero: 0, firstRow: 0 };
  const formulaValue = (text: string): RawCell => {
    if (text === "" && cell.t !== "str") return uncalculated;
    const isZero = cell.t !== "s" && Number(text) === 0;
    if (isZero && shared.awaitsCalculation) return placeholder;
    formulas.all++;
    formulas.firstRow ||= rowNumber;
    if (isZero && text !== "" && cell.t !== "b") formulas.zero++;
    return cellValue(cell, text, shared);
  };
  visitXml(xml, {
    open(name, attributes) {
      collector.open(name);
      if (name === "c") {
        cell = attributes();
        const next = cell.r ? columnOf(cell.r) : column + 1;
        if (next <= column) throw new Error("The cells are out of order");
        column = next;
        isFormula = arrays.holds(rowNumber, column);
      } else if (name === "f") {
        isFormula = true;
        const { t: kind, ref } = attributes();
        if (kind === "array" || kind === "dataTable") arrays.add(ref);
      } else if (name === "row") {
        const { r: number, hidden } = attributes();
        const next = number ? Number(number) : rowNumber + 1;
        if (!(next > rowNumber)) throw new Error("The rows are out of order");
        [rowNumber, column, isHidden] = [next, -1, hidden === "1" || hidden === "true"];
      }
    },
    text: (text) => collector.add(text),
    close(name) {
      collector.close(name);
      if (name === "c") {
        const text = collector.take();
        const value = isFormula ? formulaValue(text) : cellValue(cell, text, shared);
        if (value === null) return;
        checkColumnCount(file, column + 1);
        values.push(value);
        columns.push(column);
      } else if (name === "row" && values.length > rowStarts[rowNumbers.length]) {
        rowStarts.push(values.length);
        checkRowCount(file, rowNumbers.push(rowNumber), options, 2 * marginRows);
        if (isHidden) hiddenRows.push(rowNumber);
      }
    },
  });
  if (formulas.all > 1 && formulas.zero === formulas.all) {
    const message = `${file}: all ${countOf(formulas.all, "formula")}, from row ${formulas.firstRow}, have the saved value 0, as when a program wrote them without calculating. If 0 is wrong, recalculate the workbook and save it.`;
    options.warn("formulas-all-zero", message);
  }
  if (hiddenRows.length) {
    const message = `${file} has ${countOf(hiddenRows.length, "hidden or filtered row")}, from row ${hiddenRows[0]}. Hidden rows are read like the others: delete any that should not count.`;
    options.warn("hidden-rows-read", message);
  }
  return {
    file,
    rowCount: rowNumbers.length,
    width: (row) => columns[rowStarts[row + 1] - 1] + 1,
    cell(row, wanted) {
      let [low, high] = [rowStarts[row], rowStarts[row + 1] - 1];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (columns[middle] < wanted) low = middle + 1;
        else high = middle;
      }
      return columns[low] === wanted ? values[low] : null;
    },
    rowNumber: (row) => rowNumbers[row],
    rowNoun: "row",
  };
}
