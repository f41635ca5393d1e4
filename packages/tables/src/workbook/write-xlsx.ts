/** Sheets of plain cells as a workbook. No cell is a formula, and the same sheets give the same bytes. */
import { AreaframeError, countOf, quote } from "@areaframe/base";
import type { CellStyle, WriteSheet, Cell as WrittenCell } from "hucre";
import { writeXlsx } from "hucre/xlsx";
import { type Cell, guardFormula } from "../cells.ts";

export interface Sheet {
  name: string;
  header: string[];
  rows: Cell[][];
  /** Whether it holds sentences, which wrap, rather than data, which can be filtered. */
  isProse?: boolean;
  isBold?(row: number): boolean;
}

/** Excel's limits, but for `cells`, which bounds the memory that writing takes. */
const most = { rows: 1_048_575, columns: 16_384, characters: 32_767, cells: 3_000_000 };

function excess(problem: string): AreaframeError {
  return new AreaframeError("limit", `${problem} Save the result as .csv or .json.`);
}

/** Refuses a sheet that is too large. `rows` are those below the header. */
export function checkSheetSize(rows: number, columns: number): void {
  for (const [noun, count, limit] of [
    ["row", rows, most.rows],
    ["column", columns, most.columns],
    ["cell", rows * columns, most.cells],
  ] as const) {
    if (count <= limit) continue;
    throw excess(`The result has ${countOf(count, noun)}, and a sheet may have ${countOf(limit, noun)}.`);
  }
}

/** What XML cannot hold or would alter, and an underscore that would be taken for the start of its escape. */
const needsEscape = /(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]|_(?=x[\da-fA-F]{4})/gu;

/** Text as ECMA-376 stores it (part 1, section 22.9.2.19). */
function storedText(text: string): string {
  // Reading takes an apostrophe from before a formula's first character, so such text needs one more.
  return (text[0] === "'" ? guardFormula(text) : text).replace(
    needsEscape,
    (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
}

function columnOf({ header, rows, isProse }: Sheet, i: number): { width: number; style?: CellStyle } {
  let [width, hasText, hasOther] = [Math.max(8, header[i].length + 3), false, false];
  for (const { [i]: cell = null } of rows) {
    if (cell === null) continue;
    hasText ||= typeof cell === "string";
    hasOther ||= typeof cell !== "string";
    width = Math.max(width, typeof cell === "string" ? cell.length : Math.min(String(cell).length, 12));
  }
  // In a column formatted as text, what is typed keeps its zeros too. Excel shows such a cell as ### past 255 characters.
  const style: CellStyle | undefined = isProse
    ? { alignment: { wrapText: true, vertical: "top", horizontal: "left" } }
    : hasText && !hasOther && width <= 255
      ? { numFmt: "@" }
      : undefined;
  return { width: Math.min(width + 1, isProse ? 110 : 40), style };
}

function columnLetters(i: number): string {
  return (i < 26 ? "" : columnLetters(Math.floor(i / 26) - 1)) + String.fromCharCode(65 + (i % 26));
}

/** A row whose last cell is too long a text, such as a list of tiles, goes on in the rows below. */
function continued(row: Cell[]): Cell[][] {
  const text = row.at(-1);
  if (typeof text !== "string" || text.length <= most.characters) return [row];
  const pieces = text.match(/.{1,8000}(?:\s|$)|.{1,8000}/gsu) as string[];
  return pieces.map((piece, i) => [...row.slice(0, -1).map((cell) => (i ? null : cell)), piece]);
}

function writtenSheet(given: Sheet): WriteSheet {
  const sheet = given.isProse ? { ...given, rows: given.rows.flatMap(continued) } : given;
  const { name, header, isProse, isBold } = sheet;
  checkSheetSize(sheet.rows.length, header.length);
  const columns = header.map((_, i) => columnOf(sheet, i));
  const bold = columns.map(({ style }) => ({ style: { ...style, font: { bold: true } } }));
  const cells = new Map<string, Partial<WrittenCell>>();
  const rows = [header, ...sheet.rows].map((row, r) => {
    if (r === 0 || isBold?.(r - 1)) for (const [i, cell] of bold.entries()) cells.set(`${r},${i}`, cell);
    return Array.from(row, (cell, i) => {
      if (typeof cell !== "string") return cell ?? null;
      if (cell.length > most.characters) {
        const place = `Row ${r + 1} of the sheet ${quote(name)}, in column ${quote(header[i])},`;
        const limit = countOf(most.characters, "character");
        throw excess(`${place} has ${countOf(cell.length, "character")}, and a cell may have ${limit}.`);
      }
      const text = storedText(cell);
      // The library would take "#N/A" and its like for an error value.
      if (text[0] === "#") cells.set(`${r},${i}`, { ...cells.get(`${r},${i}`), richText: [{ text }] });
      return text || null;
    });
  });
  const range = `A1:${columnLetters(header.length - 1)}${rows.length}`;
  const hasFilter = !isProse && rows.length > 1;
  return { name, columns, rows, cells, freezePane: { rows: 1 }, ...(hasFilter && { autoFilter: { range } }) };
}

export async function sheetsToXlsx(sheets: readonly Sheet[]): Promise<Uint8Array<ArrayBuffer>> {
  // With the time of writing in it, a workbook saved again would look as if it had been edited.
  const properties = { modified: new Date(Date.UTC(1980, 0)) };
  return (await writeXlsx({ sheets: sheets.map(writtenSheet), properties })) as Uint8Array<ArrayBuffer>;
}
