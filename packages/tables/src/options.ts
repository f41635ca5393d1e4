import { AreaframeError, countOf, inputError, type Warn } from "@areaframe/base";

export type DecimalMark = "point" | "comma";

export interface ReadOptions {
  warn: Warn;
  /** The sheet of any workbook. One that offers no choice need not have it. */
  sheet?: string;
  /** The sheet that was named for this very file. It comes before `sheet`, and must be there. */
  ownSheet?: string;
  encoding?: string;
  decimal?: DecimalMark;
  /** Further values that mean missing. */
  missing?: readonly string[];
  /** The most rows to accept, if fewer than the stated limit. */
  maxRows?: number;
  /** The most bytes that a compressed file may unpack to, if fewer than the stated limit. */
  maxUnpackedBytes?: number;
  /** What messages call one of the records given to `tableFromRecords`. The default is "record". */
  rowNoun?: "record" | "feature";
}

/** The stated limits. `bytes` is just under the longest string that JavaScript engines hold. */
export const tableLimits = { rows: 20_000_000, columns: 16_384, cells: 1_000_000_000, bytes: 500_000_000 };

export function limitError(file: string, excess: string, remedy: string): AreaframeError {
  return new AreaframeError("limit", `${file} ${excess}, which is the limit. ${remedy}`, { file });
}

/** Refuses too many rows. A reader that has yet to find the header allows some `spare` ones. */
export function checkRowCount(file: string, count: number, options: ReadOptions, spare = 0): void {
  const most = Math.min(options.maxRows ?? Infinity, tableLimits.rows);
  if (count <= most + spare) return;
  throw limitError(file, `has more than ${countOf(most, "row")}`, "Split it, or sum it to larger units.");
}

export function checkColumnCount(file: string, count: number): void {
  if (count <= tableLimits.columns) return;
  const excess = `has more than ${countOf(tableLimits.columns, "column")}`;
  throw limitError(file, excess, "Keep only the columns that the job needs.");
}

/** Refuses a sparse table that is small as a file, but has too many cells to go through. */
export function checkCellCount(file: string, count: number, { maxRows = Infinity }: ReadOptions): void {
  const most = Math.min(Math.max(maxRows * 200, 1_000_000), tableLimits.cells);
  if (count <= most) return;
  throw limitError(
    file,
    `has more than ${countOf(most, "cell")}`,
    "Keep only the columns that the job needs.",
  );
}

/** A function to call before each part of a file is unpacked, which refuses once the parts pass the limit. */
export function unpackingBudget(file: string, options: ReadOptions): (bytes: number) => void {
  const most = Math.min(options.maxUnpackedBytes ?? Infinity, tableLimits.bytes);
  let spent = 0;
  return (bytes) => {
    spent += bytes;
    if (spent <= most) return;
    const remedy = "Keep only the rows and columns that the job needs.";
    throw limitError(file, `unpacks to more than ${countOf(most, "byte")}`, remedy);
  };
}

/** Runs a decoder of binary data, and reports whatever it trips on as damage to the file. */
export function decoding<Value>(file: string, format: string, decode: () => Value): Value {
  try {
    return decode();
  } catch (cause) {
    if (cause instanceof AreaframeError) throw cause;
    const message = `${file} is a damaged or incomplete ${format} file. Copy or save it again.`;
    throw Object.assign(inputError(file, message), { cause });
  }
}
