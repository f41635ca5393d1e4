import { AreaframeError, quote } from "@areaframe/base";
import {
  type Cell,
  type Contents,
  isMissing,
  isUnusable,
  looksNumeric,
  markShownBy,
  plainNumber,
  type RawCell,
  textOf,
} from "./cells.ts";
import { settleMark } from "./decimal-mark.ts";
import { type MissingValues, missingValuesOf } from "./missing-values.ts";
import type { DecimalMark, ReadOptions } from "./options.ts";

/** The first row at which a column shows each kind of number. */
type Sightings = Partial<Record<DecimalMark | "either" | "none" | "stored", number>>;

/** One column over all of a file's rows, so that it reads the same in every selection of them. */
export class Column {
  readonly name: string;
  private readonly contents: Contents;
  private readonly index: number;
  private readonly options: ReadOptions;
  private readonly declared?: MissingValues;
  private values?: Float64Array;
  /** Settled with `values`. */
  private mark: DecimalMark = "point";
  private holdsCodes?: boolean;
  private repeater?: (cell: string) => Cell;

  constructor(name: string, contents: Contents, index: number, options: ReadOptions) {
    this.name = name;
    this.contents = contents;
    this.index = index;
    this.options = options;
    this.declared = missingValuesOf(options.missing);
  }

  cell(row: number): RawCell {
    return this.contents.cell(row, this.index);
  }

  /** Whether `--missing` names this cell's value. */
  isDeclaredMissing(cell: RawCell): boolean {
    if (!this.declared || cell === null) return false;
    const { words, numbers } = this.declared;
    if (words.has(textOf(cell).toLowerCase())) return true;
    if (typeof cell !== "string") return typeof cell === "number" && numbers.has(cell);
    const shown = markShownBy(cell);
    if (shown === undefined) return narrowed(cell) !== cell && this.isDeclaredMissing(narrowed(cell));
    if (shown !== "either") return numbers.has(numberOf(cell, shown === "comma" ? "comma" : "point"));
    if (!numbers.has(numberOf(cell, "point")) && !numbers.has(numberOf(cell, "comma"))) return false;
    this.numbers();
    return numbers.has(numberOf(cell, this.mark));
  }

  /** Whether a cell of this column is a missing value. Among two-letter codes, NA is Namibia. */
  lacks(cell: RawCell): boolean {
    if (this.isDeclaredMissing(cell)) return true;
    if (cell !== "NA") return isMissing(cell);
    this.holdsCodes ??= this.findCodes();
    return !this.holdsCodes;
  }

  /** Every row's number, or NaN where it has none. */
  numbers(): Float64Array {
    if (this.values) return this.values;
    const values = new Float64Array(this.contents.rowCount);
    const sightings: Sightings = {};
    const unsettled: number[] = [];
    for (let row = 0; row < values.length; row++) {
      const written = narrowed(this.cell(row));
      const cell = this.declared?.words.has(textOf(written).toLowerCase()) ? null : written;
      const shown = typeof cell === "string" ? markShownBy(cell) : undefined;
      if (shown === undefined) values[row] = typeof cell === "number" ? cell : Number.NaN;
      else if (shown === "either") unsettled.push(row);
      else values[row] = numberOf(cell as string, shown === "comma" ? "comma" : "point");
      if (shown !== undefined && shown !== "none") sightings[shown] ??= row;
      if (typeof cell === "number") sightings.stored ??= row;
    }
    this.mark = this.markFrom(sightings);
    this.repeater = undefined;
    for (const row of unsettled) values[row] = numberOf(narrowed(this.cell(row)) as string, this.mark);
    const codes = this.declared?.numbers;
    this.values = codes ? values.map((value) => (codes.has(value) ? Number.NaN : value)) : values;
    return this.values;
  }

  /**
   * A cell for output, as it was written. Numbers that the job has read, and those of a file with decimal commas,
   * take a decimal point and lose their grouping, as output has one way to write them. No digit is lost.
   */
  repeat(row: number): Cell {
    const cell = this.cell(row);
    if (typeof cell === "string") {
      this.repeater ??= this.findRepeater();
      return this.repeater(cell);
    }
    if (typeof cell === "number" && !Number.isFinite(cell)) return Number.isNaN(cell) ? null : String(cell);
    if (!isUnusable(cell)) return cell;
    if (cell.text === null) {
      const message = `${this.contents.file}: column ${quote(this.name)} holds values that cannot be repeated in the output, which are left empty.`;
      this.options.warn("values-not-repeated", message);
    }
    return cell.text;
  }

  /** The file, row, column and value, with which a message starts. */
  describe(row: number): string {
    const { file, rowNoun } = this.contents;
    const cell = this.cell(row);
    const value = textOf(cell) ? quote(textOf(cell)) : cell === null ? "the empty cell" : "the cell";
    return `${file}, ${rowNoun} ${this.contents.rowNumber(row)}, column ${quote(this.name)}: ${value}`;
  }

  error(row: number, problem: string): AreaframeError {
    const { contents, name } = this;
    const place = { file: contents.file, row: contents.rowNumber(row), column: name };
    const message = `${this.describe(row)} ${problem}`;
    return new AreaframeError("input", message, { ...place, value: textOf(this.cell(row)) });
  }

  private findCodes(): boolean {
    let hasOthers = false;
    for (let row = 0; row < this.contents.rowCount; row++) {
      const cell = this.cell(row);
      if (isMissing(cell) || this.isDeclaredMissing(cell)) continue;
      if (!/^[A-Z]{2}$/.test(textOf(cell))) return false;
      hasOthers = true;
    }
    return hasOthers;
  }

  private markFrom({ point, comma, either, stored }: Sightings): DecimalMark {
    const { decimal, warn } = this.options;
    if (point !== undefined && comma !== undefined) {
      const [first, second] = [Math.min(point, comma), Math.max(point, comma)];
      const other = `${quote(this.cell(first))} in ${this.contents.rowNoun} ${this.contents.rowNumber(first)}`;
      throw this.error(second, `does not have the same decimal mark as ${other}. Write them all one way.`);
    }
    const own = comma !== undefined ? "comma" : point !== undefined ? "point" : undefined;
    if (either === undefined) return own ?? "point";
    const text = narrowed(this.cell(either)) as string;
    const { mark, isGuess } = own
      ? { mark: own as DecimalMark, isGuess: decimal !== undefined && decimal !== own }
      : settleMark(text, this.contents, decimal, stored !== undefined);
    const choices = `${plainNumber(text, "point")} (--decimal point) or ${plainNumber(text, "comma")} (--decimal comma)`;
    if (!mark) throw this.error(either, `may mean ${choices}. Say which.`);
    if (isGuess) {
      const reason = !decimal
        ? `It may mean ${choices}: say which to be sure.`
        : `This file seems not to have a decimal ${decimal}. If that reading is wrong, write the column with no thousands separators.`;
      warn(
        "decimal-mark-assumed",
        `${this.describe(either)} was read as ${plainNumber(text, mark)}. ${reason}`,
      );
    }
    return mark;
  }

  private findRepeater(): (cell: string) => Cell {
    const sightings: Sightings = {};
    let [numeric, other] = [0, 0];
    for (let row = 0; row < this.contents.rowCount; row++) {
      const cell = this.cell(row);
      const shown = typeof cell === "string" ? markShownBy(cell) : undefined;
      if (shown) sightings[shown] ??= row;
      if (shown) numeric++;
      else if (typeof cell === "string" && !isMissing(cell)) other++;
    }
    const isMixed = sightings.point !== undefined && sightings.comma !== undefined;
    if (numeric <= other || isMixed) return (cell) => cell;
    const mark = this.values ? this.mark : this.markToRewrite(sightings);
    const plain = (cell: string): string => (mark && looksNumeric(cell) ? plainNumber(cell, mark) : cell);
    // Text in a format that has numbers is text on purpose; 01001 and 1.10 would not survive as numbers.
    if (other > 0 || this.contents.delimiter === undefined) return plain;
    for (let row = 0; row < this.contents.rowCount; row++) {
      const cell = this.cell(row) as string;
      if (!isMissing(cell) && String(Number(plain(cell))) !== plain(cell)) return plain;
    }
    return (cell) => (isMissing(cell) ? cell : Number(plain(cell)));
  }

  /** The mark of a column that the job has not read, if its numbers would be misread as they stand in a plain CSV file. */
  private markToRewrite({ point, comma, either }: Sightings): "comma" | undefined {
    const { decimal, warn } = this.options;
    if (point !== undefined || (this.contents.delimiter === "," && decimal !== "comma")) return undefined;
    // Where numbers can be stored as such, 1,2 is text on purpose, and reads the same anywhere.
    if (comma !== undefined) return (this.contents.delimiter ?? either) === undefined ? undefined : "comma";
    if (either === undefined) return undefined;
    const text = this.cell(either) as string;
    const { mark, isGuess } = settleMark(text, this.contents, decimal);
    if (mark === "comma" && (isGuess || !decimal)) {
      const message = `${this.describe(either)} is repeated as ${plainNumber(text, mark)}, since the file has decimal commas. If it is no such number, give --decimal point.`;
      warn("decimal-mark-assumed", message);
    } else if (!mark || (isGuess && text.includes("."))) {
      const message = `${this.describe(either)} is repeated as it is, and would then be read as ${plainNumber(text, "point")}. If it means ${plainNumber(text, "comma")}, give --decimal comma.`;
      warn("decimal-mark-assumed", message);
    }
    return mark === "comma" ? mark : undefined;
  }
}

function numberOf(text: string, mark: DecimalMark): number {
  const value = mark === "point" ? Number(text) : Number.NaN;
  return Number.isNaN(value) ? Number(plainNumber(text, mark)) : value;
}

/** A number in the full-width digits that East Asian keyboards give, in plain ones. Any other cell is left. */
function narrowed(cell: RawCell): RawCell {
  const isWide = typeof cell === "string" && cell.charCodeAt(cell.length - 1) > 0xff00;
  return isWide && /^[-−\uff0b-\uff0e.,\uff10-\uff19]+$/.test(cell) ? cell.normalize("NFKC") : cell;
}
