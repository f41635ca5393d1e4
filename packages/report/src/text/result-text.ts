import type { Result } from "@areaframe/base";
import { type Column, type Footnote, footnotesOf, marksOf, tablesOf, type ViewTable } from "../view/index.ts";
import { columnWidths, layOutRow, wrap } from "./layout.ts";

/** A result as text for a terminal: the answer, its tables, then the rest of the summary and the notes. */
export function resultToText(result: Result, width = 80): string {
  const [answer = "", ...more] = result.details.summary;
  const tables = tablesOf(result).filter(({ isDetail }) => !isDetail);
  const paragraphs = [
    wrap(answer, width),
    ...tablesToText(result, tables, width),
    more.flatMap((sentence) => wrap(sentence, width)),
  ];
  return `${paragraphs
    .filter((lines) => lines.some(Boolean))
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

/** Some of a result's tables as paragraphs of lines, then the meanings of their flags. */
function tablesToText(result: Result, tables: ViewTable[], width: number): string[][] {
  const footnotes = footnotesOf(result, tables);
  return [
    ...tables.map((table) => tableLines(table, footnotes, width)),
    footnotes.flatMap(({ mark, meaning }) => wrap(`${mark}  ${meaning}`, width, "   ")),
  ];
}

function tableLines(table: ViewTable, footnotes: Footnote[], width: number): string[] {
  const hasFlags = table.rows.some(({ flags }) => flags.length > 0);
  const columns: Column[] = hasFlags ? [...table.columns, { title: "", align: "left" }] : table.columns;
  const rows = table.rows.map(({ cells, flags }) => {
    const texts = cells.map(({ text }) => text);
    return hasFlags ? [...texts, marksOf(flags, footnotes)] : texts;
  });
  const widths = columnWidths(columns, rows, width);
  const line = (cells: string[]): string => layOutRow(columns, widths, cells).trimEnd();
  const rule = line(widths.map((columnWidth) => "─".repeat(columnWidth)));
  const hidden = table.isWhole ? columns.filter((_, i) => widths[i] === 0).map(({ title }) => title) : [];
  return [
    ...wrap(table.title, width),
    line(columns.map(({ title }) => title)),
    rule,
    ...rows.flatMap((cells, i) =>
      table.rows[i].emphasis === "total" && i > 0 ? [rule, line(cells)] : line(cells),
    ),
    ...(table.note ? wrap(table.note, width) : []),
    ...(hidden.length ? wrap(`No room for ${hidden.join(", ")}: --format csv has everything.`, width) : []),
  ];
}
