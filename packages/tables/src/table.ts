import { AreaframeError, countOf, inputError, listOf, quote, suggestNames, type Warn } from "@areaframe/base";
import { type Cell, type Contents, isMissing, isUnusable, textOf } from "./cells.ts";
import { Column } from "./column.ts";
import { crossed, type Labels, readLabels } from "./labels.ts";
import { distinctNames, foldName } from "./names.ts";
import { checkCellCount, type ReadOptions } from "./options.ts";

/** As spreadsheets and forms write them, in the commonest languages of their users. */
const yes = /^(?:1(?:[.,]0+)?|true|t|yes|y|vrai|oui|wahr|ja|verdadero|verdadeiro|vero|waar|s[ií]|sim)$/i;
const no = /^(?:0(?:[.,]0+)?|false|f|no|n|faux|non|falsch|nein|falso|onwaar|nee|n[aã]o)$/i;

/** Named columns from one input. Rows count from 0 here; messages give the user's own row numbers. */
export class Table {
  readonly name: string;
  readonly columnNames: string[];
  readonly rowCount: number;
  /** What the user calls a row of this input, to go before a `rowNumber`. */
  readonly rowNoun: Contents["rowNoun"];
  private readonly contents: Contents;
  private readonly columns: Column[];
  private readonly rows: Int32Array;
  private readonly options: ReadOptions;
  private readonly warn: Warn;

  private constructor(contents: Contents, columns: Column[], rows: Int32Array, options: ReadOptions) {
    this.name = contents.file;
    this.columnNames = columns.map(({ name }) => name);
    this.rowCount = rows.length;
    this.rowNoun = contents.rowNoun;
    this.contents = contents;
    this.columns = columns;
    this.rows = rows;
    this.options = options;
    this.warn = options.warn;
  }

  static of(contents: Contents, options: ReadOptions): Table {
    checkCellCount(contents.file, contents.rowCount * contents.header.length, options);
    const columns = distinctNames(contents.header).map((name, i) => new Column(name, contents, i, options));
    const rows = new Int32Array(contents.rowCount);
    for (let row = 0; row < rows.length; row++) rows[row] = row;
    return new Table(contents, columns, rows, options);
  }

  has(column: string): boolean {
    return this.matches(column).length > 0;
  }

  /** The column as numbers. A missing or unreadable value is an error. */
  numbers(column: string): Float64Array {
    return this.readNumbers(column, (row) => {
      throw this.missing(row, column);
    });
  }

  /** The column as numbers, with NaN where the design expects an empty cell. */
  optionalNumbers(column: string): Float64Array {
    const found = this.find(column);
    const withheld: number[] = [];
    const values = this.readNumbers(column, (row) => {
      const cell = found.cell(this.rows[row]);
      if (/^[(#]/.test(textOf(cell)) || found.isDeclaredMissing(cell)) withheld.push(this.rows[row]);
    });
    if (withheld.length) {
      const others =
        withheld.length > 1
          ? `, as ${withheld.length > 2 ? "were" : "was"} ${countOf(withheld.length - 1, "other")}`
          : "";
      const message = `${found.describe(withheld[0])} was read as an empty cell${others}. If the unit was observed, fill in its value.`;
      this.warn("missing-read-as-empty", message);
    }
    return values;
  }

  /** The column as identifiers. A blank one is an error. */
  labels(column: string): Labels {
    const labels = this.optionalLabels(column);
    const row = labels.codes.indexOf(-1);
    if (row >= 0) throw this.missing(row, column);
    return labels;
  }

  /** The column as identifiers, with the code −1 where it is blank. "district,class" gives the two columns' pairs. */
  optionalLabels(column: string): Labels {
    const parts = this.columnsIn(column).map((name) => readLabels(this.find(name), this.rows, this.warn));
    return parts.length === 1 ? parts[0] : crossed(parts);
  }

  /** The columns that a name stands for: itself, or if it is a list of columns such as "district,class", each of them. */
  columnsIn(column: string): string[] {
    const parts = column.split(",").map((part) => part.trim());
    return !this.has(column) && parts.every((part) => this.has(part)) ? parts : [column];
  }

  /** The column as it is written, for a look at one that the job may not use. It never warns, and a missing value is "". */
  texts(column: string): string[] {
    const found = this.columns[this.columnNames.indexOf(column)] ?? this.find(column);
    return Array.from(this.rows, (row) => {
      const cell = found.cell(row);
      return isMissing(cell) ? "" : textOf(cell);
    });
  }

  /** The column as the names of features, with the code −1 where it is empty. A layer has true nulls, so NA is a name. */
  featureNames(column: string): Labels {
    return readLabels(this.find(column), this.rows, this.warn, true);
  }

  /** The column as 1 for yes and 0 for no. With `isBlankNo`, so is a missing value. */
  flags(column: string, isBlankNo = false): Uint8Array {
    const found = this.find(column);
    return Uint8Array.from(this.rows, (fileRow, row) => {
      const cell = found.cell(fileRow);
      if (isBlankNo && found.lacks(cell)) return 0;
      if (found.isDeclaredMissing(cell)) throw this.missing(row, column);
      if (yes.test(textOf(cell))) return 1;
      if (no.test(textOf(cell))) return 0;
      throw this.error(row, column, "is neither yes nor no. Write 1 or 0.");
    });
  }

  /** The table without the rows that lack any of these columns' values, with a warning that counts them. */
  withoutMissing(columns: readonly string[], warn: Warn): Table {
    const checked = columns.flatMap((column) => this.columnsIn(column)).map((column) => this.find(column));
    const lacking = new Set<string>();
    const dropped: number[] = [];
    const kept = this.rows.filter((row) => {
      const column = checked.find((candidate) => candidate.lacks(candidate.cell(row)));
      if (!column) return true;
      lacking.add(column.name);
      dropped.push(this.contents.rowNumber(row));
      return false;
    });
    if (!dropped.length) return this;
    const cause = `missing values in ${listOf([...lacking])}`;
    if (!kept.length)
      throw inputError(this.name, `${this.name} has no rows left without those with ${cause}. Fill them in.`);
    const where = `${this.rowNoun}${dropped.length > 1 ? "s" : ""} ${dropped.slice(0, 5).join(", ")}${dropped.length > 5 ? ", …" : ""}`;
    warn("rows-dropped", `${this.name}: dropped ${countOf(dropped.length, "row")} with ${cause} (${where}).`);
    return new Table(this.contents, this.columns, kept, this.options);
  }

  /** A table of these rows, which keep their row numbers for messages. */
  select(rows: ArrayLike<number>): Table {
    const selected = Int32Array.from(rows).map((row) => this.rows[row]);
    return new Table(this.contents, this.columns, selected, this.options);
  }

  /** The same table, which gives no warnings, for a look at columns that the job may not use. */
  quiet(): Table {
    return Table.of(this.contents, { ...this.options, warn: () => {} }).select(this.rows);
  }

  /** The table with further columns of numbers, which have a value for each of its rows. */
  withColumns(added: Record<string, ArrayLike<number>>): Table {
    const { contents, rows } = this;
    const width = contents.header.length;
    const values = Object.values(added).map((own) => {
      const all = new Float64Array(contents.rowCount).fill(Number.NaN);
      for (const [i, row] of rows.entries()) all[row] = own[i];
      return all;
    });
    const wider: Contents = {
      ...contents,
      header: [...contents.header, ...Object.keys(added)],
      cell: (row, column) => (column < width ? contents.cell(row, column) : values[column - width][row]),
    };
    return Table.of(wider, this.options).select(rows);
  }

  /** One row with all its columns, for output that repeats the user's own columns. */
  record(row: number): Record<string, Cell> {
    return Object.fromEntries(this.columns.map((column) => [column.name, column.repeat(this.rows[row])]));
  }

  /** The number by which the user knows this row. */
  rowNumber(row: number): number {
    return this.contents.rowNumber(this.rows[row]);
  }

  /** An error that names the file, row, column and value. `problem` goes on from the value, and ends with a remedy. */
  error(row: number, column: string, problem: string): AreaframeError {
    const parts = this.columnsIn(column).map((name) => this.find(name));
    const blank = parts.find((part) => part.lacks(part.cell(this.rows[row])));
    return (blank ?? parts[0]).error(this.rows[row], problem);
  }

  private readNumbers(column: string, onMissing: (row: number) => void): Float64Array {
    const found = this.find(column);
    const all = found.numbers();
    const values = new Float64Array(this.rowCount);
    for (let row = 0; row < values.length; row++) {
      values[row] = all[this.rows[row]];
      if (Number.isFinite(values[row])) continue;
      const cell = found.cell(this.rows[row]);
      if (isMissing(cell) || found.isDeclaredMissing(cell)) onMissing(row);
      else if (isUnusable(cell)) throw this.error(row, column, cell.problem);
      else
        throw this.error(
          row,
          column,
          "is not a number. Write digits alone, with no unit or other mark. If it means missing, name it with --missing.",
        );
    }
    return values;
  }

  private missing(row: number, column: string): AreaframeError {
    const orElse = this.rowNoun === "feature" ? "" : ", or leave such rows out with --drop-missing";
    return this.error(row, column, `is a missing value. Fill it in${orElse}.`);
  }

  /** The columns of exactly this name, or failing that of this name in other letter case or spacing. */
  private matches(name: string): Column[] {
    const { header } = this.contents;
    const exact = this.columns.filter((column, i) => header[i] === name || column.name === name);
    if (exact.length) return exact;
    const folded = foldName(name);
    return this.columns.filter((_, i) => foldName(header[i]) === folded);
  }

  private find(column: string): Column {
    const matches = this.matches(column);
    if (matches.length === 1) return matches[0];
    const { rowCount, headerHint = "" } = this.contents;
    const problem = matches.length
      ? `has ${matches.length} columns named ${quote(column)}. Rename all but the one that is meant.`
      : rowCount === 0
        ? "has no rows. Give at least one."
        : `has no column ${quote(column)}. ${suggestNames(column, this.columnNames)}${headerHint}`;
    throw new AreaframeError("input", `${this.name} ${problem}`, { file: this.name, column });
  }
}
