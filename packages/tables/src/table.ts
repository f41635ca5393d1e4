import { AreaframeError, countOf, quote, suggestNames, type Warn } from "@areaframe/base";

export type Cell = string | number | boolean | null;

/** A column of identifiers: the distinct `names` in order of first appearance, and each row's index in them. */
export interface Labels {
  names: string[];
  codes: Int32Array;
}

const missingMarks = new Set(["", "NA", "N/A", "(D)"]);

function isMissing(cell: Cell): boolean {
  return cell === null || (typeof cell === "string" && missingMarks.has(cell));
}

/** Named columns from one input. Rows count from 0 here; messages give the user's own row numbers. */
export class Table {
  readonly name: string;
  readonly columnNames: string[];
  readonly rowCount: number;
  private readonly columns: Cell[][];
  private readonly rowNumbers: number[];

  constructor(name: string, columnNames: string[], columns: Cell[][], rowNumbers: number[]) {
    this.name = name;
    this.columnNames = columnNames;
    this.columns = columns;
    this.rowNumbers = rowNumbers;
    this.rowCount = rowNumbers.length;
  }

  has(column: string): boolean {
    return this.indexOf(column) >= 0;
  }

  /** The column as numbers. A missing or unreadable value is an error. */
  numbers(column: string): Float64Array {
    const values = this.optionalNumbers(column);
    const row = values.findIndex(Number.isNaN);
    if (row >= 0) throw this.missing(row, column);
    return values;
  }

  /** The column as numbers, with NaN where the design expects an empty cell. */
  optionalNumbers(column: string): Float64Array {
    return Float64Array.from(this.cells(column), (cell, row) => {
      if (isMissing(cell)) return Number.NaN;
      if (Number.isFinite(Number(cell))) return Number(cell);
      throw this.error(row, column, "is not a number. Correct it.");
    });
  }

  /** The column as identifiers. A blank one is an error. */
  labels(column: string): Labels {
    const labels = this.optionalLabels(column);
    const row = labels.codes.indexOf(-1);
    if (row >= 0) throw this.missing(row, column);
    return labels;
  }

  /** The column as identifiers, with the code −1 where it is blank. */
  optionalLabels(column: string): Labels {
    const known = new Map<string, number>();
    const codes = Int32Array.from(this.cells(column), (cell) => {
      if (cell === null || cell === "") return -1;
      const name = String(cell);
      if (!known.has(name)) known.set(name, known.size);
      return known.get(name) as number;
    });
    return { names: [...known.keys()], codes };
  }

  /** The column as 1 for yes and 0 for no. */
  flags(column: string): Uint8Array {
    return Uint8Array.from(this.cells(column), (cell, row) => {
      if (/^(1|true|t|yes|y)$/i.test(String(cell))) return 1;
      if (/^(0|false|f|no|n)$/i.test(String(cell))) return 0;
      throw this.error(row, column, "is neither yes nor no. Write 1 or 0.");
    });
  }

  /** The table without the rows that lack any of these columns' values, with a warning that counts them. */
  withoutMissing(columns: readonly string[], warn: Warn): Table {
    const checked = columns.map((column) => this.cells(column));
    const kept = this.rowNumbers.flatMap((_, row) =>
      checked.some((cells) => isMissing(cells[row])) ? [] : row,
    );
    if (kept.length === this.rowCount) return this;
    warn(
      "rows-dropped",
      `${this.name}: dropped ${countOf(this.rowCount - kept.length, "row")} with missing values.`,
    );
    return this.select(kept);
  }

  /** A table of these rows, which keep their row numbers for messages. */
  select(rows: ArrayLike<number>): Table {
    const pick = <T>(values: T[]): T[] => Array.from(rows, (row) => values[row]);
    return new Table(this.name, this.columnNames, this.columns.map(pick), pick(this.rowNumbers));
  }

  /** One row with all its columns, for output that repeats the user's own columns. */
  record(row: number): Record<string, Cell> {
    return Object.fromEntries(this.columnNames.map((name, i) => [name, this.columns[i][row]]));
  }

  /** The number by which the user knows this row. */
  rowNumber(row: number): number {
    return this.rowNumbers[row];
  }

  /** An error that names the file, row, column and value. `problem` goes on from the value, and ends with a remedy. */
  error(row: number, column: string, problem: string): AreaframeError {
    const value = String(this.cells(column)[row] ?? "");
    const place = { file: this.name, row: this.rowNumber(row), column, value };
    const message = `${this.name}, row ${place.row}, column ${quote(column)}: ${quote(value)} ${problem}`;
    return new AreaframeError("input", message, place);
  }

  private missing(row: number, column: string): AreaframeError {
    return this.error(
      row,
      column,
      "is a missing value. Fill it in, or leave such rows out with --drop-missing.",
    );
  }

  private indexOf(column: string): number {
    const exact = this.columnNames.indexOf(column);
    return exact >= 0
      ? exact
      : this.columnNames.findIndex((name) => name.toLowerCase() === column.toLowerCase());
  }

  private cells(column: string): Cell[] {
    if (this.has(column)) return this.columns[this.indexOf(column)];
    const message = `${this.name} has no column ${quote(column)}. ${suggestNames(column, this.columnNames)}`;
    throw new AreaframeError("input", message, { file: this.name, column });
  }
}
