import { countOf, printable, type Result, visitRows } from "@areaframe/base";
import {
  type Column,
  declarationOf,
  type Footnote,
  footnotesOf,
  isSum,
  marksOf,
  tablesOf,
  type ViewTable,
} from "../view/index.ts";
import { columnWidths, layOutRow, widthOf, wrap } from "./layout.ts";
import { nextStep } from "./next-step.ts";

/** A drawn sample longer than `whole` is for a file, and only its start is printed. */
const drawnRows = { whole: 20, start: 10 };
const briefRows = 20;

/** A result as text for a terminal: the answer, its tables, the rest of the summary, and what to do next. */
export function resultToText(result: Result, width = 80): string {
  return textOf(result, tablesOf(result, false), width);
}

/** The same for a result that is being saved, without the advice to save it. */
export function savedToText(result: Result, width = 80): string {
  return textOf(result, tablesOf(result, false), width, true);
}

/** What to say of a frame or a draw whose rows have gone to a file: its plan, and what to do next. */
export function planToText(result: Result, width = 80): string {
  return textOf(
    result,
    tablesOf(result).filter(({ isWhole }) => !isWhole),
    width,
  );
}

/** What to say of an estimate that has gone to a file: the answer and its tables, or of a long one its sums. */
export function briefToText(result: Result, width = 80): string {
  const tables = tablesOf(result, false)
    .filter(({ isDetail }) => !isDetail)
    .filter(({ isAnswer }, i) => isAnswer || i === 0)
    .map((table) => (table.rows.length > briefRows ? { ...table, rows: table.rows.filter(isSum) } : table))
    .filter(({ rows }) => rows.length > 0 && rows.length <= briefRows);
  return joined([wrap(result.details.summary[0] ?? "", width), ...tablesToText(result, tables, width)]);
}

function joined(paragraphs: string[][]): string {
  return `${paragraphs
    .filter((lines) => lines.some(Boolean))
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

function textOf(result: Result, all: ViewTable[], width: number, isSaved = false): string {
  const [answer = "", ...more] = result.details.summary;
  const tables = all
    .filter(({ isDetail }) => !isDetail)
    .sort((a, b) => Number(a.isWhole ?? false) - Number(b.isWhole ?? false))
    .map((table) => shortened(result, table, isSaved));
  const paragraphs = [
    wrap(answer, width),
    ...tablesToText(result, tables, width),
    all.flatMap(({ title, isTooWide }) =>
      isTooWide ? wrap(`No room for the table "${title}": --out report.html has it.`, width) : [],
    ),
    more.flatMap((sentence) => sentenceLines(sentence, width)),
    wrap(nextStep(result, tables, isSaved), width),
  ];
  return joined(paragraphs);
}

/** A command that ends a sentence is broken only where a shell can join it again, so that it can be pasted. */
function sentenceLines(sentence: string, width: number): string[] {
  const [, lead, command] = /^([\w ]+:) (areaframe .*)$/.exec(sentence) ?? [];
  if (!command) return wrap(sentence, width);
  const lines = [" "];
  for (const word of printable(command).match(/(?:--[\w-]+ (?!--))?(?:'[^']*'|\\.|\S)+/g) ?? []) {
    if (widthOf(`${lines.at(-1)} ${word} \\`) > width && lines.at(-1) !== " ")
      lines.push(`${lines.pop()} \\`, "   ");
    lines.push(`${lines.pop()} ${word}`);
  }
  return [lead, ...lines];
}

function shortened(result: Result, table: ViewTable, isSaved: boolean): ViewTable {
  const endsWithVisits = declarationOf(result).rows.name === visitRows.name;
  if (!table.isWhole || endsWithVisits || table.rows.length <= drawnRows.whole) return table;
  const rest = countOf(table.rows.length - drawnRows.start, "more row");
  const note = `… and ${rest}${isSaved ? "" : ": --out sample.csv saves them all"}.`;
  return { ...table, rows: table.rows.slice(0, drawnRows.start), note };
}

/** Some of a result's tables as paragraphs of lines. The meanings of their flags follow the last that has any. */
function tablesToText(result: Result, tables: ViewTable[], width: number): string[][] {
  const footnotes = footnotesOf(result, tables);
  // A report lacks rows that are confidential.
  const isWithheld = declarationOf(result).confidential.some(({ part }) => part === "rows");
  const isForCsv = ({ isWhole, rows }: ViewTable): boolean =>
    isWhole || (isWithheld && rows.some(({ source }) => source));
  const last = tables.findLastIndex(({ rows }) => rows.some(({ flags }) => flags.length > 0));
  const meanings = footnotes.flatMap(({ mark, meaning }) => wrap(`${mark}  ${meaning}`, width, "   "));
  return tables
    .map((table) => tableLines(table, footnotes, width, isForCsv(table)))
    .toSpliced(last + 1, 0, meanings);
}

function tableLines(table: ViewTable, footnotes: Footnote[], width: number, isForCsv: boolean): string[] {
  const hasFlags = table.rows.some(({ flags }) => flags.length > 0);
  const columns: Column[] = hasFlags ? [...table.columns, { title: "", align: "left" }] : table.columns;
  const rows = table.rows.map(({ cells, flags }) => {
    const texts = cells.map(({ text }) => text);
    return hasFlags ? [...texts, marksOf(flags, footnotes)] : texts;
  });
  const widths = columnWidths(columns, rows, width);
  const line = (cells: string[]): string => layOutRow(columns, widths, cells).trimEnd();
  const rule = line(widths.map((columnWidth) => "─".repeat(columnWidth)));
  const hidden = new Set(table.columns.filter((_, i) => widths[i] === 0).map(({ title }) => title));
  const remedy = isForCsv ? "--format csv has everything" : "--out report.html has the whole table";
  const opensSums = (i: number): boolean => {
    const { emphasis } = table.rows[i];
    return i > 0 && isSum(table.rows[i]) && emphasis !== table.rows[i - 1].emphasis;
  };
  return [
    ...wrap(table.title, width),
    line(columns.map(({ title }) => title)),
    rule,
    ...rows.flatMap((cells, i) => (opensSums(i) ? [rule, line(cells)] : line(cells))),
    ...(table.note ? wrap(table.note, width) : []),
    ...(hidden.size ? wrap(`No room for ${[...hidden].join(", ")}: ${remedy}.`, width) : []),
  ];
}
