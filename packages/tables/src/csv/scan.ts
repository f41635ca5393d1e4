/**
 * Splits CSV (RFC 4180) by noting where each cell starts, so that no string is made for a cell that is
 * not used. It is several times faster than csv-parse, against which it is tested.
 */
import { inputError } from "@areaframe/base";
import { spreadsheetCell } from "../cells.ts";
import { type Grid, marginRows } from "../grid.ts";
import { checkColumnCount, checkRowCount, type ReadOptions } from "../options.ts";

const [lineFeed, carriageReturn, space, quoteMark] = [10, 13, 32, 34];

class Offsets {
  values = new Int32Array(256);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      const grown = new Int32Array(this.length * 2);
      grown.set(this.values);
      this.values = grown;
    }
    this.values[this.length++] = value;
  }
}

function cellIn(text: string, start: number, end: number): string | null {
  const written = text.slice(start, end).trim();
  const first = written.charCodeAt(0);
  if (first === quoteMark && written.length > 1 && written.endsWith('"')) {
    const inner = written.slice(1, -1).replaceAll('""', '"');
    return spreadsheetCell(unwrapText(inner.includes("\r") ? inner.replace(/\r\n?/g, "\n") : inner));
  }
  // Digits and letters come after the apostrophe and around the equals sign.
  return first > 39 && first !== 61 ? written : spreadsheetCell(unwrapText(written));
}

/** Exporters write ="01001" so that Excel keeps the zero. */
function unwrapText(text: string): string {
  return text[0] === "=" && /^="[^"]*"$/.test(text) ? text.slice(2, -1) : text;
}

function lineBreaksIn(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === lineFeed || (code === carriageReturn && text.charCodeAt(at + 1) !== lineFeed)) count++;
  }
  return count;
}

/** The position just past the quote that closes the one at `opening`, or 0 if none does. */
function pastClosingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === quoteMark) at = text.indexOf('"', at + 2);
  return at + 1;
}

/** The lines of the text that are not blank, or only the first `mostRows` of them. */
export function scanCsv(
  file: string,
  text: string,
  delimiter: string,
  options: ReadOptions,
  mostRows = Infinity,
): Grid {
  const separator = delimiter.charCodeAt(0);
  // Each row adds the start of each of its cells, and then where one more would start.
  const starts = new Offsets();
  const rows = new Offsets();
  const lines = new Offsets();
  const { length } = text;
  let line = 1;
  for (let at = 0; at < length && rows.length < mostRows; line++) {
    const [firstCell, firstLine] = [starts.length, line];
    let code: number;
    do {
      starts.push(at);
      while (at < length && text.charCodeAt(at) === space) at++;
      const isQuoted = at < length && text.charCodeAt(at) === quoteMark;
      if (isQuoted) {
        const past = pastClosingQuote(text, at);
        if (past === 0) throw quoteError(file, line, "is never closed");
        line += lineBreaksIn(text, at, past);
        at = past;
      }
      const unquotedStart = at;
      code = lineFeed;
      for (; at < length; at++) {
        const next = text.charCodeAt(at);
        if (next !== separator && next !== lineFeed && next !== carriageReturn) continue;
        code = next;
        break;
      }
      if (isQuoted && at > unquotedStart && text.slice(unquotedStart, at).trim()) {
        throw quoteError(file, firstLine, "closes before its cell ends");
      }
      at++;
      checkColumnCount(file, starts.length - firstCell);
    } while (code === separator);
    starts.push(at);
    if (code === carriageReturn && text.charCodeAt(at) === lineFeed) at++;
    if (isBlank(text, starts, firstCell)) starts.length = firstCell;
    else {
      rows.push(firstCell);
      lines.push(firstLine);
      checkRowCount(file, rows.length, options, 2 * marginRows);
    }
  }
  rows.push(starts.length);
  const [cellStarts, rowStarts, lineNumbers] = [starts.values, rows.values, lines.values];
  return {
    file,
    rowCount: lines.length,
    width: (row) => rowStarts[row + 1] - rowStarts[row] - 1,
    cell(row, column) {
      const index = rowStarts[row] + column;
      return index + 1 < rowStarts[row + 1]
        ? cellIn(text, cellStarts[index], cellStarts[index + 1] - 1)
        : null;
    },
    rowNumber: (row) => lineNumbers[row],
    rowNoun: "line",
    delimiter,
  };
}

function isBlank(text: string, { values, length }: Offsets, firstCell: number): boolean {
  for (let index = firstCell; index + 1 < length; index++) {
    if (cellIn(text, values[index], values[index + 1] - 1) !== null) return false;
  }
  return true;
}

function quoteError(file: string, line: number, problem: string): Error {
  const message = `${file}, line ${line}: a quotation mark ${problem}. Put quotes around the whole value, and double any inside it.`;
  return inputError(file, message, line);
}
